//! The command lines in `docs/cad.md` and `docs/cutting.md` run as they are written.

use crate::common::{Sandbox, project};
use crate::support::words;

#[test]
fn every_command_line_writes_its_file() {
    let sandbox = Sandbox::new();
    for file in
        ["examples/data/bracket.dxf", "examples/data/cam.csv", "tests/cad/samples/badge.svg"]
    {
        sandbox.write(file, std::fs::read(project(file)).unwrap());
    }
    sandbox.write(
        "examples/data/naca4412.dat",
        std::fs::read(project("examples/data/naca4412.dat")).unwrap(),
    );
    let page = ["docs/cad.md", "docs/cutting.md"]
        .map(|page| std::fs::read_to_string(project(page)).unwrap())
        .concat();
    let lines: Vec<&str> = page.lines().filter_map(|line| line.strip_prefix("fairline ")).collect();
    assert!(lines.len() > 5);
    for line in lines {
        let args = words(line.split(" # ").next().unwrap());
        sandbox.ok(&args);
        let output = args.iter().skip_while(|&&arg| arg != "-o").nth(1).unwrap();
        assert!(sandbox.path(output).metadata().unwrap().len() > 0, "{line}");
    }
}
