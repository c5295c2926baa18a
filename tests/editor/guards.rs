//! What the server refuses.

use fairline::editor::Editor;
use serde_json::json;

use crate::client::{Reply, SQUARE, ask, circle, contour, get, request, sketch, view};
use crate::common::{Random, Sandbox, project};

fn send(text: &str) -> Reply {
    Reply::parse(&Editor::new().respond(text.as_bytes()))
}

fn start_with(headers: &str) -> Reply {
    send(&format!("GET /token/start HTTP/1.1\r\n{headers}\r\n"))
}

#[test]
fn only_its_own_host_is_served() {
    // A forwarded port has another number.
    for host in ["127.0.0.1:1", "localhost:1", "LocalHost:8080", "[::1]:2", "127.0.0.1"] {
        assert_eq!(start_with(&format!("hOsT: {host}\r\n")).status, 200);
    }
    for host in [
        "other.invalid:1",
        "localhost:1@other.invalid",
        "localhost:x",
        "127.0.0.1.other.invalid:1",
        "",
    ] {
        start_with(&format!("Host: {host}\r\n")).assert_refused(403, "Host");
    }
    start_with("").assert_refused(403, "Host");
    start_with("Host: 127.0.0.1:1\r\nHost: other.invalid\r\n").assert_refused(400, "twice");
}

#[test]
fn the_address_works_without_its_slash() {
    let ask = |path| send(&format!("GET {path} HTTP/1.1\r\nHost: localhost:9\r\n\r\n"));
    for path in ["/token", "/token?x=1"] {
        let reply = ask(path);
        assert!(
            reply.status == 308 && reply.head.contains("\r\nLocation: /token/\r\n"),
            "{reply:?}"
        );
    }
    let wrong = ask("/tokem");
    assert!(wrong.status == 403 && !wrong.head.contains("Location"));
}

#[test]
fn head_gets_the_headers_of_get_and_no_body() {
    for path in ["/token/", "/token/start", "/token/missing", "/token", "/wrong/"] {
        let [get, head] = ["GET", "HEAD"]
            .map(|method| send(&format!("{method} {path} HTTP/1.1\r\nHost: localhost:1\r\n\r\n")));
        assert_eq!((get.head, head.body.len()), (head.head, 0), "{path}");
    }
    let replies = Editor::new().respond(request("HEAD", "", "").repeat(2).as_bytes());
    assert_eq!(Reply::parse(&Reply::parse(&replies).body).status, 200);
}

#[test]
fn only_its_own_origin_is_served() {
    let from = |origin| start_with(&format!("Host: 127.0.0.1:1\r\nOrigin: {origin}\r\n"));
    assert_eq!(from("http://127.0.0.1:1").status, 200);
    for origin in ["null", "", "http://other.invalid", "http://127.0.0.1:11", "https://127.0.0.1:1"]
    {
        from(origin).assert_refused(403, "Origin");
    }
}

#[test]
fn nothing_is_read_or_written_without_the_token() {
    let folder = Sandbox::new();
    let editor = Editor::new().file(folder.path("new.csv"));
    let save = json!({"sketch": sketch(&[contour(true, &SQUARE)], json!({})), "claim": {}});
    let requests = [("GET", ""), ("GET", "start"), ("GET", "picture"), ("POST", "save")];
    for (method, name) in requests {
        let proper = request(method, name, &save.to_string());
        for wrong in ["/", "//", "/toke/", "/tokens/", "/tokem/", "/x/../token/", "/?/token/"] {
            let reply = editor.respond(proper.replacen("/token/", wrong, 1).as_bytes());
            Reply::parse(&reply).assert_refused(403, "token");
        }
        assert!(!folder.path("new.csv").exists());
        assert_eq!(Reply::parse(&editor.respond(proper.as_bytes())).status, 200);
    }
    assert!(folder.path("new.csv").exists());
}

#[test]
fn a_request_cannot_name_a_file() {
    let folder = Sandbox::new();
    folder.write("other.csv", "x,y\n0,0\n1,0\n0,1\n");
    let other = folder.path("other.csv").display().to_string();
    for name in ["Cargo.toml", "../Cargo.toml", "page/main.js", "../page.rs", &other] {
        assert_eq!(get(&Editor::new(), name).status, 404, "{name}");
    }
    ask("open", json!({"name": other, "base64": ""})).assert_refused(422, "empty");
    let square = sketch(&[contour(true, &SQUARE)], json!({}));
    ask("save", json!({"sketch": square, "name": other, "claim": {"replace": true}}))
        .assert_refused(422, "no file was named");
    assert_eq!(folder.read("other.csv"), "x,y\n0,0\n1,0\n0,1\n");
}

#[test]
fn sizes_are_capped() {
    let with_length =
        |length| start_with(&format!("Host: localhost:1\r\nContent-Length: {length}\r\n"));
    with_length("33554433").assert_refused(413, "limit of 33554432 bytes");
    with_length("18446744073709551615").assert_refused(413, "limit");
    with_length("33554432").assert_refused(400, "ends early");
    with_length("-1").assert_refused(400, "malformed");
    start_with("Host: localhost:1\r\nTransfer-Encoding: chunked\r\n").assert_refused(411, "length");
    start_with(&format!("Long: {}\r\n", "x".repeat(70_000))).assert_refused(413, "headers");

    let solve =
        |contours: &[_]| ask("solve", json!({"sketch": sketch(contours, json!({})), "name": ""}));
    solve(&[contour(true, &circle(50_001, 1.0))]).assert_refused(422, "limit of 50000 points");
    solve(&vec![contour(true, &[]); 5001]).assert_refused(422, "limit of 5000 contours");
}

#[test]
fn a_connection_goes_on_until_a_request_fails_the_checks() {
    let (good, missing) = (request("GET", "start", ""), request("GET", "missing", ""));
    let requests = [&*good, &missing, &good, &good.replace("token", "guess"), &good].concat();
    let replies = String::from_utf8(Editor::new().respond(requests.as_bytes())).unwrap();
    let statuses: Vec<&str> = replies.split("HTTP/1.1 ").skip(1).map(|rest| &rest[..3]).collect();
    assert_eq!(statuses, ["200", "404", "200", "403"]);
}

#[test]
fn every_file_of_the_page_is_built_in_and_may_load_nothing_else() {
    let folder = std::fs::read_dir(project("src/editor/page")).unwrap();
    for file in folder.map(Result::unwrap) {
        let reply = get(&Editor::new(), file.file_name().to_str().unwrap());
        assert!(reply.head.contains("default-src 'self'") && reply.head.contains("nosniff"));
        assert!(reply.bytes() == std::fs::read(file.path()).unwrap(), "{file:?}");
    }
}

#[test]
fn damaged_requests_and_wild_numbers_get_an_answer() {
    const WILD: [&str; 8] = ["0", "-1", "1e-320", "1e-99", "1e99", "1e308", "99999999999", "null"];
    let mut random = Random(8);
    let mut below = |count: usize| random.between(0.0, count as f64) as usize;
    let rising = contour(false, &[[1.0, 1.0], [2.0, 5.0], [3.0, 1.0], [5.0, 2.0]]);
    let sketches = [
        sketch(
            &[contour(true, &SQUARE), rising.clone()],
            json!({"ends": ["angle:1", "quadratic"]}),
        ),
        sketch(&[rising], json!({"function": true, "ends": ["slope:1", "second:1"]})),
    ];
    let mut served = 0;
    for round in 0..3000 {
        let body = json!({
            "sketch": sketches[round % 2], "name": "a", "comb": view(1.0), "view": view(1.0),
            "contour": 0, "place": {"near": {"x": 1, "y": 1}},
        });
        let mut body = body.to_string();
        for _ in 0..3 {
            let ones: Vec<_> = body.match_indices(":1").map(|(at, _)| at + 1).collect();
            let at = ones[below(ones.len())];
            let length = body[at..].find([',', '}', '"']).unwrap();
            body.replace_range(at..at + length, WILD[below(WILD.len())]);
        }
        let name = ["solve", "gauss", "insert", "export/points", "export/dxf", "cut"][below(6)];
        let mut bytes = request("POST", name, &body).into_bytes();
        if round % 5 == 0 {
            let at = below(bytes.len());
            bytes[at] = below(256) as u8;
        }
        served += usize::from(Reply::parse(&Editor::new().respond(&bytes)).status == 200);
    }
    assert!((500..2500).contains(&served), "{served}");
}
