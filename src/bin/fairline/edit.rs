//! `fairline edit`

use std::path::{Path, PathBuf};

use fairline::editor::Editor;

use crate::console::{self, Outcome};
use crate::draw::with;
use crate::font::FaceArgs;
use crate::shape::ReadArgs;

const EXAMPLES: &str = "Examples:
  fairline edit new.csv
  fairline edit examples/data/cam.csv --port 0 --no-open
  fairline edit examples/data/bracket.dxf -o bracket.csv
  fairline edit --font fonts/Cantarell-Regular.otf";

/// Join points by hand, on a page in the browser
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A point file to edit or create, or DXF or SVG to start from [default: Save downloads]
    file: Option<PathBuf>,
    /// Have Save write this point file, and leave FILE as it is
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "N", default_value = "0", allow_hyphen_values = true)]
    port: u16,
    /// Print the address, and start no browser
    #[arg(long)]
    no_open: bool,
    /// The font whose glyphs can be opened [default: the built-in DejaVu Sans]
    #[arg(long, value_name = "FILE|FAMILY")]
    font: Option<String>,
    #[command(flatten)]
    reading: ReadArgs,
}

pub fn run(args: Args) -> Outcome {
    if args.file.iter().chain(&args.output).any(|path| console::is_standard(path)) {
        return Err("`edit` works on files, not on standard input or output".into());
    }
    let font = args.font.iter().map(Path::new);
    console::spare_inputs(font.chain(args.file.as_deref()), &args.output)?;
    let fonts = FaceArgs::default().open(args.font.as_slice())?;
    let editor = Editor::new().reader(args.reading.reader()).font(&fonts[0]);
    let editor = editor.wording(crate::advice::with_flags);
    let editor = with(with(editor, args.file, Editor::file), args.output, Editor::output);
    match editor.serve(args.port, |address| announce(address, !args.no_open))? {}
}

fn announce(address: &str, open_browser: bool) {
    if let Err(failure) = console::print(|out| Ok(writeln!(out, "{address}")?)) {
        console::warn(failure);
    }
    console::note("the editor is at that address until Ctrl-C stops it");
    if open_browser {
        let address = address.to_owned();
        // Some launchers return only when the browser is closed.
        std::thread::spawn(move || {
            if open::that(address).is_err() {
                console::warn("no browser could be started: open the address in one");
            }
        });
    }
}
