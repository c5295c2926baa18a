//! Reading files within the size limit, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use crate::error::{Error, Result};
use crate::limits::FILE_BYTES;

/// Reads a whole file. Errors name it.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path)?;
        let size = FILE_BYTES.check(file.metadata()?.len() as f64)?;
        read_from(file, size)
    };
    read().map_err(|error| error.in_file(path))
}

/// Reads a stream of about `expected` bytes to its end.
pub(crate) fn read_from(source: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    source.take(FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > FILE_BYTES.most {
        return Err(FILE_BYTES.exceeded());
    }
    Ok(bytes)
}

/// Replaces the file at `path` with what `content` writes, or leaves it as it was.
///
/// A link is followed, and a device or pipe is written in place. I/O errors name the file.
pub(crate) fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    replace(path, content).map_err(|error| match error.kind() {
        crate::error::ErrorKind::Io(_) => error.in_file(path),
        _ => error,
    })
}

fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|found| !found.is_file()) {
        return fill(&File::create(path)?, content);
    }
    let target = if existing.is_some() { fs::canonicalize(path)? } else { path.to_owned() };
    let folder = match target.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    };
    let mut names = tempfile::Builder::new();
    names.prefix(".fairline-");

    let finished = if let Some(file) = nameless::create(folder) {
        fill(&file, content)?;
        names.make_in(folder, |name| nameless::link(&file, name))?.into_temp_path()
    } else {
        fs::metadata(folder)?; // so that a missing folder is not blamed on the temporary name
        let draft = names.make_in(folder, |name| File::create_new(name))?;
        fill(draft.as_file(), content)?;
        draft.into_temp_path()
    };
    if let Some(existing) = existing {
        fs::set_permissions(&finished, existing.permissions())?;
    }
    finished.persist(&target).map_err(|failure| Error::from(failure.error))
}

fn fill(file: &File, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, file);
    content(&mut buffered)?;
    Ok(buffered.flush()?)
}

/// A file that gets its name only when it is complete, so that a killed process leaves nothing.
#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, Path, io};
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;

    const DESCRIPTORS: &str = "/proc/self/fd";

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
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

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.txt");
        write(&path, |out| Ok(out.write_all(b"old")?)).unwrap();
        let failure = write(&path, |out| {
            out.write_all(&[b'x'; 200_000])?;
            Err(io::Error::from(io::ErrorKind::StorageFull).into())
        });
        assert!(failure.unwrap_err().to_string().contains("out.txt"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
