//! Writing a file whole or not at all, with no effect that a plain write would not have.
//!
//! The content always goes to a draft first. The draft is renamed over the old file if nobody could
//! tell that from a plain write, and is otherwise copied into it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::draft::Draft;
use crate::error::{ErrorKind, Result};

/// As many links in a row as Linux follows. Past that, opening the file gives the error.
const LINKS: usize = 40;

/// Gives the file at `path` what `content` writes, or leaves it as it was.
///
/// Links are followed. A device, a pipe or an open descriptor such as `/dev/stdout` is written as a
/// stream. I/O errors name the file.
pub(crate) fn write(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    write_to(path, content).map_err(|error| match error.kind() {
        ErrorKind::Io(_) => error.in_file(path),
        _ => error,
    })
}

fn write_to(path: &Path, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut target = path.to_owned();
    for _ in 0..LINKS {
        if let Some(stream) = descriptor(&target) {
            return fill(&stream?, content);
        }
        let Ok(next) = fs::read_link(&target) else { break };
        target = folder_of(&target).join(next);
    }
    // Opening it for writing asks the system the same question as a plain write does.
    match File::options().write(true).open(path) {
        Ok(old) if old.metadata()?.is_file() => replace(&old, &target, content),
        Ok(stream) => fill(&stream, content),
        // A new file is not synced: a crash could lose only what was not there before.
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let folder = folder_of(&target);
            let mut draft = Draft::new(&folder, false).map_err(|error| match error.kind() {
                kind @ io::ErrorKind::NotFound if !folder.exists() => {
                    io::Error::new(kind, format!("the folder {} does not exist", folder.display()))
                }
                _ => error,
            })?;
            fill(&draft.file, content)?;
            Ok(draft.publish(&target)?)
        }
        Err(error) => Err(error.into()),
    }
}

fn replace(
    old: &File,
    target: &Path,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let beside = Draft::new(&folder_of(target), true);
    let is_beside = beside.is_ok();
    let mut draft = beside.or_else(|_| Draft::new(&std::env::temp_dir(), true))?;
    fill(&draft.file, content)?;
    if is_beside && stand_in(&draft.file, old).is_ok_and(|alike| alike) {
        draft.file.sync_all()?;
        // A file that is mounted by itself, as in a container, cannot be renamed over.
        if draft.publish(target).is_ok() {
            return Ok(());
        }
    }
    Ok(copy_into(old, &draft.file)?)
}

/// Gives the draft the old file's owner and permissions. It cannot stand in for a file that has
/// other names, or other extended attributes, such as an access control list.
fn stand_in(draft: &File, old: &File) -> io::Result<bool> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if metadata.nlink() != 1 {
            return Ok(false);
        }
        fchown(draft, Some(metadata.uid()), Some(metadata.gid()))?;
    }
    draft.set_permissions(metadata.permissions())?;
    Ok(attributes(draft)? == attributes(old)?)
}

/// The names and values of a file's extended attributes.
#[cfg(target_os = "linux")]
fn attributes(file: &File) -> io::Result<Vec<Vec<u8>>> {
    /// Linux's limit on the list of names, and on a value.
    const MOST_BYTES: usize = 1 << 16;
    let mut names = vec![0; MOST_BYTES];
    let length = rustix::fs::flistxattr(file, &mut names[..]).unwrap_or(0);
    let with_value = |name: &[u8]| {
        let mut value = vec![0; MOST_BYTES];
        let length = rustix::fs::fgetxattr(file, name, &mut value[..])?;
        Ok([name, &value[..length]].join(&0))
    };
    let names = names[..length].split(|&byte| byte == 0);
    names.filter(|name| !name.is_empty()).map(with_value).collect()
}

#[cfg(not(target_os = "linux"))]
fn attributes(_file: &File) -> io::Result<Vec<Vec<u8>>> {
    Ok(Vec::new())
}

/// The part past the old end goes first, so that a full disk is met while it can still be undone.
fn copy_into(mut old: &File, mut draft: &File) -> io::Result<()> {
    let (old_length, new_length) = (old.metadata()?.len(), draft.metadata()?.len());
    let mut copy = move |start: u64, end: u64| {
        draft.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.take(end - start), &mut old)
    };
    let shared = old_length.min(new_length);
    if let Err(error) = copy(shared, new_length) {
        old.set_len(old_length)?;
        return Err(error);
    }
    copy(0, shared)?;
    old.set_len(new_length)?;
    old.sync_all()
}

/// The open descriptor that a path such as `/dev/fd/1` names. Whoever opened it has already chosen
/// between emptying the file and adding to it.
#[cfg(unix)]
fn descriptor(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let number: u32 = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    let is_own = |own: &&str| fs::canonicalize(own).is_ok_and(|own| own == folder);
    ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().find(is_own)?;
    Some(match number {
        1 => io::stdout().flush().and(io::stdout().as_fd().try_clone_to_owned()).map(File::from),
        2 => io::stderr().as_fd().try_clone_to_owned().map(File::from),
        _ => File::options().append(true).open(path),
    })
}

#[cfg(not(unix))]
fn descriptor(_path: &Path) -> Option<io::Result<File>> {
    None
}

fn folder_of(path: &Path) -> PathBuf {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(".".as_ref()).into()
}

fn fill(file: &File, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, file);
    content(&mut buffered)?;
    Ok(buffered.flush()?)
}
