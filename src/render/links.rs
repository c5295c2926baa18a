//! The files that an SVG links to. Only those in its own folder and below are read.

use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};

/// The file that `href` names, if it may be read. The error says why not.
pub(super) fn resolve(href: &str, folder: Option<&Path>) -> Result<PathBuf> {
    let href = href.trim();
    let href = href.strip_prefix("file://").filter(|rest| rest.starts_with('/')).unwrap_or(href);
    let scheme = href.split_once(':').map_or("", |(scheme, _)| scheme);
    // One letter is a drive.
    if href.starts_with("//") || (scheme.len() > 1 && scheme.chars().all(char::is_alphanumeric)) {
        return Err(Error::unsupported("nothing is fetched from a network"));
    }
    let homeless = || Error::unsupported("an SVG that is not itself a file cannot link to files");
    let folder = folder.ok_or_else(homeless)?.canonicalize()?;
    let outside = || Error::unsupported("it is outside the SVG's folder");
    // First by name alone, so that the answer tells nothing of what exists elsewhere.
    let mut path = PathBuf::new();
    for part in folder.join(unescaped(href)).components() {
        match part {
            Component::ParentDir => drop(path.pop()),
            _ => path.push(part),
        }
    }
    if !path.starts_with(&folder) {
        return Err(outside());
    }
    let path = path.canonicalize()?;
    match (path.starts_with(&folder), path.is_file()) {
        (false, _) => Err(outside()),
        (true, false) => Err(Error::invalid("it is not a plain file")),
        (true, true) => Ok(path),
    }
}

/// The path of a URL, with each `%20` and the like decoded.
fn unescaped(href: &str) -> String {
    let mut parts = href.split(['?', '#']).next().unwrap_or_default().split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        let code = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(code.unwrap_or(b'%'));
        bytes.extend(&part.as_bytes()[if code.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
