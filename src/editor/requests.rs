//! What the page may ask. The two are built together, so this is no stable interface.

use std::path::PathBuf;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::geometry::{self, Cut, Place, Solution, View};
use super::http::{Request, Response, Status, malformed};
use super::page;
use super::sketch::Sketch;
use super::workspace::{Claim, Opened, Workspace};
use crate::error::Error;
use crate::formats::ShapeReader;
use crate::output::Format;

/// Whatever a browser might make of users' bytes, it is to save them and no more.
const BYTES: &str = "application/octet-stream";

#[derive(Deserialize)]
struct Whole {
    sketch: Sketch,
}

#[derive(Deserialize)]
struct Solve {
    sketch: Sketch,
    /// The point file's name, for the command line.
    name: String,
    comb: Option<View>,
}

#[derive(Serialize)]
struct Solved {
    #[serde(flatten)]
    solution: Solution,
    command: String,
}

#[derive(Deserialize)]
struct Insert {
    sketch: Sketch,
    contour: usize,
    place: Place,
    view: View,
}

#[derive(Deserialize)]
struct Open {
    name: PathBuf,
    base64: String,
}

#[derive(Deserialize)]
struct Glyph {
    glyph: String,
}

#[derive(Deserialize)]
struct Save {
    sketch: Sketch,
    claim: Claim,
}

pub(super) fn answer(workspace: &Workspace, request: Request) -> Response {
    route(workspace, request)
        .unwrap_or_else(|refusal| refusal.reworded(|text| workspace.reworded(text)))
}

fn route(workspace: &Workspace, request: Request) -> Result<Response, Response> {
    let Request { method, name, body, .. } = request;
    let sketch = || Ok::<_, Response>(parse::<Whole>(&body)?.sketch.checked()?);
    let export = |format| Ok(Response::ok(BYTES, sketch()?.export(format)?));
    let unknown = || Response::refusal(Status::NotFound, "the editor has no such page or request");
    match (method.as_str(), name.as_str()) {
        ("GET", "start") => json(workspace.start()),
        ("GET", "picture") => Ok(Response::ok(BYTES, workspace.picture().clone())),
        ("GET", name) => page::file(name).ok_or_else(unknown),
        ("POST", "solve") => {
            let Solve { sketch, name, comb } = parse(&body)?;
            let sketch = sketch.checked()?;
            let solution = geometry::solve(&sketch, comb.as_ref())?;
            json(Solved { solution, command: sketch.command(&name) })
        }
        ("POST", "gauss") => json(geometry::second_opinion(&sketch()?)),
        ("POST", "cut") => {
            let mut cut = Cut::new(sketch()?.drawing());
            workspace.reword_all(&mut cut.warnings);
            json(cut)
        }
        ("POST", "insert") => {
            let Insert { sketch, contour, place, view } = parse(&body)?;
            json(geometry::insertion(&sketch.checked()?, contour, &place, &view)?)
        }
        ("POST", "open") => {
            let Open { name, base64 } = parse(&body)?;
            let bytes = BASE64_STANDARD.decode(base64).map_err(malformed)?;
            let mut opened = Opened::read(&bytes, &name, &ShapeReader::new())?;
            workspace.reword_all(&mut opened.warnings);
            json(opened)
        }
        ("POST", "glyph") => json(workspace.glyph(&parse::<Glyph>(&body)?.glyph)?),
        ("POST", "save") => {
            let Save { sketch, claim } = parse(&body)?;
            json(workspace.save(&sketch.checked()?, &claim)?)
        }
        ("POST", "export/points") => Ok(Response::ok(BYTES, sketch()?.to_file()?)),
        ("POST", "export/png") => export(Format::Png),
        ("POST", "export/svg") => export(Format::Svg),
        ("POST", "export/dxf") => export(Format::Dxf),
        ("POST", "picture") => {
            *workspace.picture() = body;
            json(())
        }
        _ => Err(unknown()),
    }
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Response> {
    serde_json::from_slice(body).map_err(malformed)
}

fn json(value: impl Serialize) -> Result<Response, Response> {
    Ok(Response::ok("application/json", serde_json::to_vec(&value).map_err(malformed)?))
}

impl From<Error> for Response {
    fn from(error: Error) -> Self {
        Self::refusal(Status::Unprocessable, error)
    }
}
