//! The README's command lines run as they are written, and the manual's links lead somewhere.

use std::path::Path;

use crate::common::{Sandbox, project};

#[test]
fn the_command_lines_run() {
    let sandbox = Sandbox::new();
    let readme = std::fs::read_to_string(project("README.md")).unwrap();
    let readme = readme.replace("cargo run --release -- ", "fairline ");
    let lines =
        readme.split("```sh\n").skip(1).flat_map(|rest| rest.split("```").next().unwrap().lines());
    let lines: Vec<_> = lines.filter_map(|line| line.strip_prefix("fairline ")).collect();
    assert!(lines.len() >= 9);
    for line in lines {
        let mut args = Vec::new();
        for (index, part) in line.split(" # ").next().unwrap().split('"').enumerate() {
            args.extend(if index % 2 == 1 {
                vec![part]
            } else {
                part.split_whitespace().collect()
            });
        }
        for file in
            args.iter().filter(|arg| Path::new(&project(arg)).is_file() && arg.contains('/'))
        {
            sandbox.write(file, std::fs::read(project(file)).unwrap());
        }
        let run = sandbox.run(&args);
        assert_eq!(
            (run.code, &*run.stderr),
            (Some(line.contains("# exits 1").into()), ""),
            "{line}"
        );
    }
}

#[test]
#[cfg(unix)]
fn the_piped_table_is_drawn() {
    let (sandbox, readme) =
        (Sandbox::new(), std::fs::read_to_string(project("README.md")).unwrap());
    let line = readme.lines().find(|line| line.starts_with("printf ")).unwrap();
    let script = line.replace("| fairline ", "| \"$0\" ");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_fairline")]).current_dir(sandbox.path(""));
    let run = crate::common::Run::from(shell.output().unwrap());
    assert_eq!((run.code, &*run.stderr), (Some(0), ""));
    assert!(sandbox.path("egg.png").exists());
}

#[test]
fn every_link_names_a_file() {
    let manual = std::fs::read_dir(project("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = manual.chain([project("README.md").into()]);
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        for link in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            let exists = target.starts_with("https:") || page.with_file_name(target).exists();
            assert!(exists, "{page:?} links to {target}");
        }
    }
}
