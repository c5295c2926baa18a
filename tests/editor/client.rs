//! Requests as the page sends them, answered without a socket.

use base64::prelude::{BASE64_STANDARD, Engine};
use fairline::editor::Editor;
use fairline::kurbo::{CubicBez, Point};
use serde_json::{Value, json};

pub const SQUARE: [[f64; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
pub const WAVE: [[f64; 2]; 5] = [[0.0, 0.0], [1.0, 2.5], [2.5, 1.0], [4.0, 3.0], [7.0, 0.0]];

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

impl Reply {
    /// The first response in some bytes.
    pub fn parse(bytes: &[u8]) -> Self {
        let end = bytes.windows(4).position(|four| four == b"\r\n\r\n").expect("a response");
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Self { status: head[9..12].parse().unwrap(), head, body: bytes[end + 4..].to_vec() }
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into()
    }

    #[track_caller]
    pub fn bytes(self) -> Vec<u8> {
        assert_eq!(self.status, 200, "{}", self.text());
        self.body
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_slice(&self.bytes()).unwrap()
    }

    #[track_caller]
    pub fn assert_refused(&self, status: u16, words: &str) {
        assert!(
            self.status == status && self.text().contains(words),
            "{} {}",
            self.status,
            self.text()
        );
    }
}

pub fn request(method: &str, name: &str, body: &str) -> String {
    let length = body.len();
    format!(
        "{method} /token/{name} HTTP/1.1\r\nHost: 127.0.0.1:1\r\nContent-Length: {length}\r\n\r\n{body}"
    )
}

pub fn get(editor: &Editor, name: &str) -> Reply {
    Reply::parse(&editor.respond(request("GET", name, "").as_bytes()))
}

pub fn post(editor: &Editor, name: &str, body: Value) -> Reply {
    Reply::parse(&editor.respond(request("POST", name, &body.to_string()).as_bytes()))
}

/// A request that needs no file.
pub fn ask(name: &str, body: Value) -> Reply {
    post(&Editor::new(), name, body)
}

pub fn solve(sketch: &Value) -> Value {
    ask("solve", json!({"sketch": sketch, "name": "points.csv"})).json()
}

pub fn upload(name: &str, content: impl AsRef<[u8]>) -> Reply {
    ask("open", json!({"name": name, "base64": BASE64_STANDARD.encode(content)}))
}

pub fn contour(closed: bool, points: &[[f64; 2]]) -> Value {
    let points: Vec<Value> = points.iter().map(|[x, y]| json!({"x": x, "y": y})).collect();
    json!({"closed": closed, "points": points})
}

/// A sketch with the default settings, but for those given.
pub fn sketch(contours: &[Value], settings: Value) -> Value {
    let mut sketch = json!({
        "contours": contours,
        "function": false,
        "parameterization": "chord",
        "ends": ["natural", "natural"],
        "unit": null,
    });
    sketch.as_object_mut().unwrap().extend(settings.as_object().unwrap().clone());
    sketch
}

pub fn circle(count: u32, radius: f64) -> Vec<[f64; 2]> {
    let angle = |index| std::f64::consts::TAU * f64::from(index) / f64::from(count);
    (0..count).map(|index| [radius * angle(index).cos(), radius * angle(index).sin()]).collect()
}

pub fn view(scale: f64) -> Value {
    json!({"x": 0, "y": 0, "scaleX": scale, "scaleY": scale, "width": 800, "height": 600})
}

/// The points in a flat list of x and y.
pub fn points(numbers: &Value) -> Vec<Point> {
    let numbers: Vec<f64> = serde_json::from_value(numbers.clone()).unwrap();
    numbers.chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect()
}

pub fn beziers(curve: &Value) -> Vec<CubicBez> {
    let path = points(&curve["path"]);
    path.windows(4).step_by(3).map(|p| CubicBez::new(p[0], p[1], p[2], p[3])).collect()
}
