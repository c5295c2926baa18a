//! As much of HTTP/1.1 as one page needs, with the checks that keep other pages out.

use std::borrow::Cow;
use std::io::{self, BufRead, Read, Write};

use crate::limits::Limit;

const HEAD_BYTES: Limit = Limit::new(64 << 10, "bytes in a request's headers");
const BODY_BYTES: Limit = Limit::new(32 << 20, "bytes in a request");
const MOST_HEADERS: usize = 100;

/// The page may load only its own parts, and no other page may frame or embed any of them.
const POLICY: &str = "\
    Content-Security-Policy: default-src 'self'; img-src 'self' blob:; base-uri 'none'; \
    form-action 'none'; frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Referrer-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n";

/// Where one run of the editor is.
pub(super) struct Site {
    pub(super) port: u16,
    pub(super) token: String,
}

/// A request that has passed the checks.
pub(super) struct Request {
    /// HEAD comes as GET.
    pub(super) method: String,
    /// What follows the token in the path.
    pub(super) name: String,
    pub(super) body: Vec<u8>,
    is_last: bool,
    lacks_slash: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Status {
    Ok,
    /// To the page's address with its closing slash, from which its parts are named.
    Moved,
    BadRequest,
    Forbidden,
    NotFound,
    LengthRequired,
    TooLarge,
    Unprocessable,
}

pub(super) struct Response {
    status: Status,
    content_type: &'static str,
    body: Cow<'static, [u8]>,
    location: Option<String>,
}

impl Response {
    pub(super) fn ok(content_type: &'static str, body: impl Into<Cow<'static, [u8]>>) -> Self {
        Self { status: Status::Ok, content_type, body: body.into(), location: None }
    }

    pub(super) fn refusal(status: Status, reason: impl ToString) -> Self {
        Self { status, ..Self::ok("text/plain; charset=utf-8", reason.to_string().into_bytes()) }
    }

    /// A refusal with its reason put in other words.
    pub(super) fn reworded(self, reword: impl FnOnce(&str) -> String) -> Self {
        Self::refusal(self.status, reword(&String::from_utf8_lossy(&self.body)))
    }

    /// The answer to HEAD has the headers of that to GET, and no body.
    fn write(&self, is_last: bool, is_head: bool, out: &mut impl Write) -> io::Result<()> {
        let status = match self.status {
            Status::Ok => "200 OK",
            Status::Moved => "308 Permanent Redirect",
            Status::BadRequest => "400 Bad Request",
            Status::Forbidden => "403 Forbidden",
            Status::NotFound => "404 Not Found",
            Status::LengthRequired => "411 Length Required",
            Status::TooLarge => "413 Content Too Large",
            Status::Unprocessable => "422 Unprocessable Content",
        };
        let (kind, length) = (self.content_type, self.body.len());
        let close = if is_last { "Connection: close\r\n" } else { "" };
        let location =
            self.location.as_ref().map_or(String::new(), |to| format!("Location: {to}\r\n"));
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\
             {location}{close}{POLICY}\r\n"
        );
        out.write_all(head.as_bytes())?;
        if is_head { Ok(()) } else { out.write_all(&self.body) }
    }
}

impl Site {
    pub(super) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Answers the requests of one connection, up to its end or the first that fails the checks.
    pub(super) fn converse(
        &self,
        mut input: impl BufRead,
        mut output: impl Write,
        answer: impl Fn(Request) -> Response,
    ) -> io::Result<()> {
        while !input.fill_buf()?.is_empty() {
            let mut head = Vec::new();
            let request =
                read_head(&mut input, &mut head).and_then(|()| self.read(&head, &mut input));
            let (is_last, response) = match request {
                Ok(request) if request.lacks_slash => {
                    let location = Some(format!("/{}/", self.token));
                    (request.is_last, Response { location, ..Response::refusal(Status::Moved, "") })
                }
                Ok(request) => (request.is_last, answer(request)),
                Err(refusal) => (true, refusal),
            };
            response.write(is_last, head.starts_with(b"HEAD "), &mut output)?;
            if is_last {
                break;
            }
        }
        Ok(())
    }

    /// Reads a request. Its body is read only once its head has passed.
    fn read(&self, head: &[u8], input: &mut impl BufRead) -> Result<Request, Response> {
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut parsed = httparse::Request::new(&mut headers);
        if !parsed.parse(head).map_err(malformed)?.is_complete() {
            return Err(malformed("it has no first line"));
        }
        let header = |name: &str| {
            let mut all = parsed.headers.iter().filter(|h| h.name.eq_ignore_ascii_case(name));
            match (all.next(), all.next()) {
                (only, None) => {
                    only.map(|h| str::from_utf8(h.value)).transpose().map_err(malformed)
                }
                _ => Err(malformed(format!("it has {name} twice"))),
            }
        };
        let name = self.admit(header("Host")?, header("Origin")?, parsed.path.unwrap_or(""))?;

        if header("Transfer-Encoding")?.is_some() {
            return Err(Response::refusal(
                Status::LengthRequired,
                "a request must give its length",
            ));
        }
        let length: u64 = header("Content-Length")?.unwrap_or("0").parse().map_err(malformed)?;
        let too_large = |error| Response::refusal(Status::TooLarge, error);
        let (expected, mut body) =
            (BODY_BYTES.check(length as f64).map_err(too_large)?, Vec::new());
        if input.take(length).read_to_end(&mut body).map_err(malformed)? < expected {
            return Err(malformed("it ends early"));
        }
        let closes = header("Connection")?.is_some_and(|value| value.eq_ignore_ascii_case("close"));
        let (method, is_last) = (parsed.method.unwrap_or(""), closes || parsed.version != Some(1));
        let method = if method == "HEAD" { "GET" } else { method }.into();
        Ok(Request {
            method,
            name: name.unwrap_or("").into(),
            body,
            is_last,
            lacks_slash: name.is_none(),
        })
    }

    /// What follows the token and a slash in a path. Host keeps out a site whose name was pointed at
    /// this machine, Origin any other page, and the token every other program and user.
    fn admit<'a>(
        &self,
        host: Option<&str>,
        origin: Option<&str>,
        path: &'a str,
    ) -> Result<Option<&'a str>, Response> {
        let forbidden = |reason| Response::refusal(Status::Forbidden, reason);
        let host = host.filter(|host| is_local(host));
        let host = host.ok_or_else(|| forbidden("the Host is not this editor's"))?;
        if origin.is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
            return Err(forbidden("the Origin is not this editor's"));
        }
        let path = path.split_once('?').map_or(path, |(path, _)| path);
        let split =
            |path: &'a str| path.split_once('/').map_or((path, None), |(a, b)| (a, Some(b)));
        match path.strip_prefix('/').map(split) {
            Some((token, name)) if self.is_token(token) => Ok(name),
            _ => Err(forbidden("the token is wrong: use the address that `fairline edit` printed")),
        }
    }

    /// Looks at every byte, so that its time does not tell how much of a guess was right.
    fn is_token(&self, guess: &str) -> bool {
        let pairs = guess.bytes().zip(self.token.bytes());
        guess.len() == self.token.len() && pairs.fold(0, |wrong, (a, b)| wrong | (a ^ b)) == 0
    }
}

/// Whether a Host names the browser's own machine. Its port may be any, since it may be forwarded.
fn is_local(host: &str) -> bool {
    let is_port =
        |port: &str| port.bytes().all(|b| b.is_ascii_digit()) && port.parse::<u16>().is_ok();
    let name =
        host.rsplit_once(':').filter(|(_, port)| is_port(port)).map_or(host, |parts| parts.0);
    ["127.0.0.1", "localhost", "[::1]"].iter().any(|own| name.eq_ignore_ascii_case(own))
}

/// Reads the bytes up to and with the first empty line.
fn read_head(input: &mut impl BufRead, head: &mut Vec<u8>) -> Result<(), Response> {
    let mut input = input.take(HEAD_BYTES.most as u64);
    while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
        if input.read_until(b'\n', head).map_err(malformed)? == 0 {
            return Err(match input.limit() {
                0 => Response::refusal(Status::TooLarge, HEAD_BYTES.exceeded()),
                _ => malformed("it ends early"),
            });
        }
    }
    Ok(())
}

pub(super) fn malformed(cause: impl std::fmt::Display) -> Response {
    Response::refusal(Status::BadRequest, format!("the request is malformed: {cause}"))
}
