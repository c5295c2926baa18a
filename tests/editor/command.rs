//! The command, on a real socket.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};

use crate::client::Reply;
use crate::common::{Sandbox, project};

/// A run of `fairline edit`, which ends when this is dropped.
struct Running {
    child: Child,
    host: String,
    token: String,
}

impl Running {
    fn start(mut command: Command) -> Self {
        let (mut child, mut line) =
            (command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.strip_prefix("http://").and_then(|rest| rest.strip_suffix("/\n"));
        let (host, token) = address.and_then(|rest| rest.split_once('/')).unwrap_or_default();
        let running = Self { child, host: host.into(), token: token.into() };
        assert!(host.starts_with("127.0.0.1:"), "{line:?}");
        running
    }

    fn send(&self, method: &str, name: &str, body: &[u8]) -> Reply {
        let Self { host, token, .. } = self;
        let (mut stream, length) = (TcpStream::connect(host).unwrap(), body.len());
        let head = format!(
            "{method} /{token}/{name} HTTP/1.0\r\nHost: {host}\r\nContent-Length: {length}\r\n\r\n"
        );
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        let mut reply = Vec::new();
        stream.read_to_end(&mut reply).unwrap();
        Reply::parse(&reply)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn edit(folder: &Sandbox, args: &[&str]) -> Running {
    Running::start(folder.command(&[&["edit", "--no-open"], args].concat()))
}

#[test]
fn each_run_prints_an_address_with_a_token_of_its_own() {
    let folder = Sandbox::new();
    let [first, mut second] = [(); 2].map(|()| edit(&folder, &["--port", "0"]));
    assert_eq!(first.token.len(), 32);
    assert!(second.send("GET", "", b"").text().contains("<canvas"));
    second.token.clone_from(&first.token);
    second.send("GET", "", b"").assert_refused(403, "token");
}

#[cfg(all(target_os = "linux", target_endian = "little"))]
#[test]
fn it_listens_on_loopback_only() {
    const LISTENING: &str = "0A";
    let running = edit(&Sandbox::new(), &[]);
    let port: u16 = running.host["127.0.0.1:".len()..].parse().unwrap();
    let table = std::fs::read_to_string("/proc/net/tcp").unwrap();
    let rows = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
    let ours = rows.filter(|row| row[3] == LISTENING && row[1].ends_with(&format!(":{port:04X}")));
    assert_eq!(ours.map(|row| &row[1][..8]).collect::<Vec<_>>(), ["0100007F"]);
}

#[test]
fn a_silent_connection_and_a_large_request_stop_nothing() {
    let running = edit(&Sandbox::new(), &[]);
    let _silent = TcpStream::connect(&running.host).unwrap();
    running.send("POST", "picture", &vec![0; 33 << 20]).assert_refused(413, "limit");
    running.send("POST", "picture", b"any bytes").bytes();
    assert_eq!(running.send("GET", "picture", b"").text(), "any bytes");
}

#[cfg(target_os = "linux")]
#[test]
fn it_hands_its_address_to_the_browser() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Sandbox::new();
    assert!(Command::new("mkfifo").arg(folder.path("opened")).status().unwrap().success());
    folder.write("bin/xdg-open", "#!/bin/sh\necho \"$1\" > opened\n");
    std::fs::set_permissions(folder.path("bin/xdg-open"), PermissionsExt::from_mode(0o755))
        .unwrap();
    let mut command = folder.command(&["edit"]);
    command.env("PATH", folder.path("bin"));
    let running = Running::start(command);
    assert_eq!(folder.read("opened"), format!("http://{}/{}/\n", running.host, running.token));
}

#[test]
fn the_examples_in_the_help_and_the_manual_start() {
    let folder = Sandbox::new();
    for name in
        ["examples/data/cam.csv", "examples/data/bracket.dxf", "fonts/Cantarell-Regular.otf"]
    {
        folder.write(name, std::fs::read(project(name)).unwrap());
    }
    let text = folder.ok(&["edit", "--help"]).stdout
        + &std::fs::read_to_string(project("docs/editor.md")).unwrap();
    let examples: Vec<_> =
        text.lines().filter_map(|line| line.trim().strip_prefix("fairline edit")).collect();
    assert!(examples.len() >= 8);
    for example in examples {
        let args = example.split('#').next().unwrap().split_whitespace();
        let args: Vec<&str> = args.filter(|arg| *arg != "--no-open").collect();
        let start = edit(&folder, &args).send("GET", "start", b"").json();
        let has_points = start["sketch"]["contours"][0]["points"][2].is_object();
        assert_eq!(has_points, example.contains("examples/data"), "{example}");
        assert_eq!(start["font"].to_string().contains("Cantarell"), example.contains("--font"));
    }
}

#[test]
fn what_cannot_work_is_refused_before_the_page_opens() {
    let folder = Sandbox::new();
    folder.write("bad.csv", "x,y\n0,0\n1,inf\n2,1\n");
    folder.write("folder/a.csv", "");
    let fails =
        |args: &[&str], words| folder.fails(&[&["edit", "--no-open"], args].concat(), words);
    fails(&["bad.csv"], &["bad.csv", "line 3"]);
    fails(&["missing.dxf"], &["missing.dxf", "no such file"]);
    fails(&["missing.csv", "-o", "out.csv"], &["missing.csv", "no such file"]);
    fails(&["nowhere/new.csv"], &["nowhere/new.csv", "folder"]);
    fails(&["folder"], &["folder", "not a regular file"]);
    fails(&["-o", "out.svg"], &["out.svg", ".csv"]);
    fails(&["-"], &["standard input"]);
    fails(&["--font", "missing.ttf"], &["missing.ttf"]);
    fails(&["--port", "70000"], &["--port"]);
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    folder.fails(&["edit", "--no-open", "--port", &port], &["cannot listen on port", &port]);
}
