//! The names of layers and blocks: their code pages, their escapes and their lack of case.

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

/// Each distinct name, with a number. Number 0 is the name `0`.
pub(super) struct Names {
    /// What the user chose, which overrides the rest.
    chosen: Option<&'static Encoding>,
    code_page: &'static Encoding,
    by_bytes: FxHashMap<Vec<u8>, usize>,
    by_key: FxHashMap<String, usize>,
    names: Vec<String>,
}

impl Names {
    pub(super) fn new(chosen: Option<&'static Encoding>) -> Self {
        let (by_bytes, by_key, names) = Default::default();
        let mut this =
            Self { chosen, code_page: encoding_rs::WINDOWS_1252, by_bytes, by_key, names };
        this.number(b"0");
        this
    }

    /// Takes the value of `$DWGCODEPAGE`, such as `ANSI_1251`, `DOS866` or `BIG5`.
    pub(super) fn set_code_page(&mut self, name: &[u8]) {
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let label = match name.trim_start_matches("ansi_").trim_start_matches("dos") {
            "932" => "shift_jis".to_owned(),
            "936" => "gbk".to_owned(),
            "949" => "euc-kr".to_owned(),
            "950" => "big5".to_owned(),
            "866" => "ibm866".to_owned(),
            page if page.parse::<u16>().is_ok() => format!("windows-{page}"),
            other => other.to_owned(),
        };
        self.code_page = Encoding::for_label(label.as_bytes()).unwrap_or(self.code_page);
    }

    pub(super) fn number(&mut self, bytes: &[u8]) -> usize {
        if let Some(&known) = self.by_bytes.get(bytes) {
            return known;
        }
        // Files are UTF-8 from R2007 on, and many older ones are too, whatever their header says.
        let found = if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { self.code_page };
        let name = unescaped(&self.chosen.unwrap_or(found).decode_without_bom_handling(bytes).0);
        let number = *self.by_key.entry(name.to_lowercase()).or_insert(self.names.len());
        if number == self.names.len() {
            self.names.push(name);
        }
        self.by_bytes.insert(bytes.to_owned(), number);
        number
    }

    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.by_key.get(&name.trim().to_lowercase()).copied()
    }

    pub(super) fn name(&self, number: usize) -> &str {
        &self.names[number]
    }
}

/// Replaces each `\U+00E9` with its character.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32) {
            Some(character) => plain.extend([character].into_iter().chain(part[4..].chars())),
            None => plain.extend(["\\U+", part]),
        }
    }
    plain
}
