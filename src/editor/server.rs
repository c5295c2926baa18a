//! Setting the editor up, and listening.

use std::convert::Infallible;
use std::io::{self, BufReader, Read};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use super::http::Site;
use super::requests;
use super::workspace::Workspace;
use crate::error::Result;
use crate::font::Font;
use crate::formats::ShapeReader;

/// A browser keeps about six.
const MOST_CONNECTIONS: usize = 64;
/// How long a connection may be silent.
const PATIENCE: Duration = Duration::from_secs(30);
/// How long the rest of a refused request is read for.
const LINGER: Duration = Duration::from_secs(3);

/// A page on which people join points by hand, served to this machine alone.
///
/// ```no_run
/// use fairline::editor::Editor;
///
/// Editor::new().file("cam.csv").serve(0, |address| println!("{address}"))?;
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Debug, Default)]
#[must_use]
pub struct Editor(Workspace);

impl Editor {
    /// An editor with no file, whose Save downloads the points.
    pub fn new() -> Self {
        Self::default()
    }

    /// Opens this file, if it exists. Save writes it, unless it is DXF, SVG, JSON, WKT or a workbook.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.file = Some(path.into());
        self
    }

    /// Has Save write this file instead.
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.output = Some(path.into());
        self
    }

    /// Sets how the [`file`](Self::file) is read.
    pub fn reader(mut self, reader: ShapeReader) -> Self {
        self.0.reader = reader;
        self
    }

    /// Takes glyphs from this font. The default is the built-in one.
    pub fn font(mut self, font: &Font) -> Self {
        self.0.font = Some(font.clone());
        self
    }

    /// Passes each of the library's messages through `reword` on its way to the page. It is for the
    /// command, which names its flags in them, and no part of the stable interface.
    #[doc(hidden)]
    pub fn wording(mut self, reword: fn(&str) -> String) -> Self {
        self.0.reword = Some(reword);
        self
    }

    /// Checks the files, listens on a port of 127.0.0.1 (0 for any that is free), tells `ready` the
    /// page's address, and serves until the process ends.
    ///
    /// The address holds a random token, without which every request is refused.
    pub fn serve(self, port: u16, ready: impl FnOnce(&str)) -> Result<Infallible> {
        self.0.check()?;
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|error| {
            io::Error::new(error.kind(), format!("cannot listen on port {port}: {error}"))
        })?;
        let site = Site { port: listener.local_addr()?.port(), token: token()? };
        ready(&site.address());
        let shared = Arc::new((site, self.0));
        loop {
            match listener.accept() {
                Ok((stream, _)) if Arc::strong_count(&shared) <= MOST_CONNECTIONS => {
                    let shared = shared.clone();
                    // A connection that gets no thread, or that breaks, is closed; the page says so.
                    drop(
                        thread::Builder::new().spawn(move || attend(&stream, &shared.0, &shared.1)),
                    );
                }
                Ok(_) => {}
                // Such a failure, as of too many open files, passes when connections end.
                Err(_) => thread::sleep(Duration::from_millis(100)),
            }
        }
    }

    /// The responses to the bytes of one connection, as if served at `http://127.0.0.1:1/token/`.
    /// It is for tests and fuzzing, and no part of the stable interface.
    #[doc(hidden)]
    pub fn respond(&self, requests: &[u8]) -> Vec<u8> {
        let (site, mut responses) = (Site { port: 1, token: "token".into() }, Vec::new());
        // Neither a slice nor a vector can fail.
        let _ =
            site.converse(requests, &mut responses, |request| requests::answer(&self.0, request));
        responses
    }
}

fn token() -> io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

fn attend(mut stream: &TcpStream, site: &Site, workspace: &Workspace) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    site.converse(BufReader::new(stream), stream, |request| requests::answer(workspace, request))?;

    // Closing with bytes unread would reset the connection, and lose the reason for a refusal.
    stream.shutdown(Shutdown::Write)?;
    stream.set_read_timeout(Some(LINGER))?;
    let (start, mut unread) = (Instant::now(), [0; 1 << 16]);
    while start.elapsed() < LINGER && stream.read(&mut unread)? > 0 {}
    Ok(())
}
