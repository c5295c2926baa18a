//! Writing a file does no more than a plain write would.

#![cfg(target_os = "linux")]

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::common::{Run, Sandbox};
use crate::{STOP, case};

const NOBODY: u32 = 65534;

impl Sandbox {
    fn save(&self, name: &str, text: &str) -> fairline::Result<()> {
        fairline::write_file(self.path(name), |out| Ok(out.write_all(text.as_bytes())?))
    }

    fn chmod(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    fn is_roots(&self) -> bool {
        self.path("").metadata().unwrap().uid() == 0
    }

    /// Writes JUnit XML as a user to whom permissions apply, which they do not to root.
    fn junit_as_user(&self, output: &str) -> Run {
        self.copy(&case(STOP)[0], "a.png");
        if !self.path("fairline").exists() {
            let program = env!("CARGO_BIN_EXE_fairline");
            // Another process copies it, so that none of this one's holds the copy open.
            Command::new("cp").arg(program).arg(self.path("fairline")).status().unwrap();
        }
        self.chmod("", 0o777);
        let mut command = Command::new(self.path("fairline"));
        command.args(["diff", "a.png", "a.png", "--junit", output]).current_dir(self.path(""));
        if self.is_roots() {
            command.uid(NOBODY).gid(NOBODY);
        }
        command.output().unwrap().into()
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::new();
    ["alone", "linked"].iter().for_each(|name| sandbox.write(name, "old"));
    fs::hard_link(sandbox.path("linked"), sandbox.path("twin")).unwrap();
    for name in ["alone", "linked", "new"] {
        let failure = fairline::write_file(sandbox.path(name), |out| {
            out.write_all(&[b'x'; 200_000])?;
            Err(io::Error::from(io::ErrorKind::StorageFull).into())
        });
        assert!(failure.unwrap_err().to_string().contains(name));
    }
    assert_eq!([sandbox.read("alone"), sandbox.read("twin")], ["old"; 2]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[test]
fn a_missing_folder_is_named() {
    let sandbox = Sandbox::new();
    sandbox.fails(&["text", "a", "-o", "no/a.png"], &["no/a.png: the folder no does not exist"]);
    let kind = sandbox.save("no/a", "").unwrap_err().kind();
    assert_eq!(kind, fairline::ErrorKind::Io(io::ErrorKind::NotFound));
}

#[test]
fn a_descriptor_is_added_to() {
    let sandbox = Sandbox::new();
    sandbox.copy(&case(STOP)[0], "a.png");
    symlink("/dev/stdout", sandbox.path("link")).unwrap();
    for output in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link", "/dev/fd/3 3>>log"] {
        sandbox.write("log", "before\n");
        let line = format!("\"$0\" diff a.png a.png --junit {output} >>log; echo after >>log");
        let mut shell = Command::new("sh");
        shell.args(["-c", &line, env!("CARGO_BIN_EXE_fairline")]).current_dir(sandbox.path(""));
        assert!(shell.status().unwrap().success());
        let log = sandbox.read("log");
        assert!(log.starts_with("before\n<?xml") && log.ends_with("after\n"), "{output}: {log}");
    }
    // Without appending, the write still goes on from where the descriptor stands.
    let mut log = File::create(sandbox.path("log")).unwrap();
    log.write_all(b"before\n").unwrap();
    let mut command = sandbox.command(&["diff", "a.png", "a.png", "--junit", "/dev/stdout"]);
    command.stdout(log).status().unwrap();
    assert!(sandbox.read("log").starts_with("before\n<?xml"));
}

#[test]
fn links_are_written_through() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("sub")).unwrap();
    symlink("../target", sandbox.path("sub/second")).unwrap();
    symlink("sub/second", sandbox.path("first")).unwrap();
    sandbox.save("first", "made").unwrap();
    assert_eq!(sandbox.read("target"), "made");

    fs::hard_link(sandbox.path("target"), sandbox.path("twin")).unwrap();
    for text in ["a longer text", "short", ""] {
        sandbox.save("first", text).unwrap();
        assert_eq!(sandbox.read("twin"), text);
    }
    assert!(sandbox.path("first").is_symlink() && sandbox.path("sub/second").is_symlink());

    symlink("circle", sandbox.path("circle")).unwrap();
    assert!(sandbox.save("circle", "").is_err() && sandbox.path("circle").is_symlink());
}

#[test]
fn a_hard_link_to_an_input_is_spared() {
    let sandbox = Sandbox::new();
    sandbox.copy(&case(STOP)[0], "a.png");
    fs::hard_link(sandbox.path("a.png"), sandbox.path("b.png")).unwrap();
    sandbox.fails(&["diff", "a.png", "a.png", "-o", "b.png"], &["not overwritten"]);
}

#[test]
fn the_owner_permissions_and_attributes_stay() {
    let (sandbox, flags) = (Sandbox::new(), rustix::fs::XattrFlags::empty());
    for name in ["plain", "tagged"] {
        let path = sandbox.path(name);
        sandbox.write(name, "old");
        sandbox.chmod(name, 0o640);
        if sandbox.is_roots() {
            chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
        }
        if name == "tagged" {
            let _ = rustix::fs::setxattr(&path, "user.tag", b"1", flags); // if the disk keeps them
        }
        let state = || {
            let found = path.metadata().unwrap();
            let tag = rustix::fs::getxattr(&path, "user.tag", &mut [0_u8; 8][..]).ok();
            (found.uid(), found.gid(), found.mode(), tag)
        };
        let before = state();
        sandbox.save(name, "new").unwrap();
        assert_eq!((state(), sandbox.read(name)), (before, "new".into()));
    }
}

#[test]
fn the_files_own_permissions_decide_and_not_its_folders() {
    let sandbox = Sandbox::new();
    for (name, mode) in [("locked.xml", 0o444), ("shut/open.xml", 0o666), ("theirs.xml", 0o666)] {
        sandbox.write(name, "old");
        sandbox.chmod(name, mode);
    }
    sandbox.chmod("shut", 0o555);
    let refused = sandbox.junit_as_user("locked.xml");
    assert!(refused.code == Some(2) && refused.stderr.contains("locked.xml: Permission denied"));
    assert_eq!(sandbox.read("locked.xml"), "old");
    for name in ["shut/open.xml", "theirs.xml"] {
        let owner = || sandbox.path(name).metadata().unwrap().uid();
        let before = owner();
        assert_eq!(sandbox.junit_as_user(name).code, Some(0));
        assert!(sandbox.read(name).starts_with("<?xml") && owner() == before);
    }
    assert_eq!(sandbox.junit_as_user("shut/new.xml").code, Some(2));
    sandbox.chmod("shut", 0o755);
}
