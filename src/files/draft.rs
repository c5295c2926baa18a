//! A file that takes its place only when it is complete.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

/// A new file, which is removed unless it is published. Where the system allows, it has no name
/// until then, so that even a killed process leaves nothing behind.
pub(super) struct Draft {
    pub(super) file: File,
    folder: PathBuf,
    name: Option<PathBuf>,
}

impl Draft {
    /// Only its owner may read a `private` draft. Any other has the permissions of a new file.
    pub(super) fn new(folder: &Path, private: bool) -> io::Result<Self> {
        let (folder, mode) = (folder.to_owned(), if private { 0o600 } else { 0o666 });
        if let Some(file) = nameless::create(&folder, mode) {
            return Ok(Self { file, folder, name: None });
        }
        let (mut options, name) = (File::options(), unused_name(&folder));
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
        let file = options.read(true).write(true).create_new(true).open(&name)?;
        Ok(Self { file, folder, name: Some(name) })
    }

    /// Renames it to `target`, which is in the same folder.
    pub(super) fn publish(&mut self, target: &Path) -> io::Result<()> {
        let name = self.name.clone().unwrap_or_else(|| unused_name(&self.folder));
        if self.name.is_none() {
            nameless::link(&self.file, &name)?;
            self.name = Some(name.clone());
        }
        fs::rename(name, target)?;
        self.name = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            let _ = fs::remove_file(name); // the error that led here matters more
        }
    }
}

/// The standard hasher has a new random key each time.
fn unused_name(folder: &Path) -> PathBuf {
    folder.join(format!(".fairline-{:016x}", RandomState::new().hash_one(())))
}

#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, Path, io};
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;

    const DESCRIPTORS: &str = "/proc/self/fd";

    pub(super) fn create(folder: &Path, mode: u32) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(mode)).ok()?;
        Path::new(DESCRIPTORS).exists().then(|| file.into())
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        let descriptor = format!("{DESCRIPTORS}/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_folder: &Path, _mode: u32) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
