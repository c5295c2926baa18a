//! The page's files, built into the program.

use super::http::Response;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files![
    "index.html" "editor.css" "icon.svg"
    "api.js" "dom.js" "edits.js" "files.js" "gestures.js" "keys.js" "main.js" "paint.js"
    "panel.js" "picture.js" "pointer.js" "scene.js" "shapes.js" "size.js" "solver.js" "state.js"
    "tools.js" "view.js"
];

pub(super) fn file(name: &str) -> Option<Response> {
    let name = if name.is_empty() { "index.html" } else { name };
    let (_, text) = FILES.iter().find(|(known, _)| *known == name)?;
    let content_type = match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Response::ok(content_type, text.as_bytes()))
}
