//! The names of layers and blocks: their code pages, their escapes and their lack of case.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;
use rustc_hash::FxHashMap;

/// Each distinct name, with a number. Number 0 is the name `0`.
pub(super) struct Names {
    /// What the user chose, which overrides the rest.
    chosen: Option<&'static Encoding>,
    code_page: &'static Encoding,
    /// In place of `code_page`, for those of DOS.
    dos_page: Option<&'static TableType>,
    by_bytes: FxHashMap<Vec<u8>, usize>,
    by_key: FxHashMap<String, usize>,
    names: Vec<String>,
}

impl Names {
    pub(super) fn new(chosen: Option<&'static Encoding>) -> Self {
        let (by_bytes, by_key, names) = Default::default();
        let mut this = Self {
            chosen,
            code_page: encoding_rs::WINDOWS_1252,
            dos_page: None,
            by_bytes,
            by_key,
            names,
        };
        this.number(b"0");
        this
    }

    /// Takes the value of `$DWGCODEPAGE`, such as `ANSI_1251`, `DOS866` or `BIG5`.
    pub(super) fn set_code_page(&mut self, name: &[u8]) {
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let number = name.strip_prefix("dos").and_then(|number| number.parse().ok());
        self.dos_page = number.and_then(|number: u16| DECODING_TABLE_CP_MAP.get(&number));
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

    /// Files are UTF-8 from R2007 on, and many older ones are too, whatever their header says.
    pub(super) fn decode(&self, bytes: &[u8]) -> String {
        unescaped(&match (self.chosen, str::from_utf8(bytes), self.dos_page) {
            (None, Ok(text), _) => text.into(),
            (None, _, Some(table)) => table.decode_string_lossy(bytes).into(),
            (chosen, ..) => chosen.unwrap_or(self.code_page).decode_without_bom_handling(bytes).0,
        })
    }

    pub(super) fn number(&mut self, bytes: &[u8]) -> usize {
        if let Some(&known) = self.by_bytes.get(bytes) {
            return known;
        }
        let name = self.decode(bytes);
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

/// Replaces each `\U+00E9` with its character, and each `\M+5D6D0`, which gives an East Asian code
/// page and two bytes in it.
fn unescaped(text: &str) -> String {
    let escape = |rest: &str| {
        let hexadecimal = |digits: &str| u16::from_str_radix(digits, 16).ok();
        let encoding = match rest.get(..4)? {
            "\\M+1" => encoding_rs::SHIFT_JIS,
            "\\M+2" => encoding_rs::BIG5,
            "\\M+3" => encoding_rs::EUC_KR,
            "\\M+5" => encoding_rs::GBK,
            _ => {
                let code = hexadecimal(rest.strip_prefix("\\U+")?.get(..4)?)?;
                return Some((char::from_u32(code.into())?.to_string(), 7));
            }
        };
        let bytes = hexadecimal(rest.get(4..8)?)?.to_be_bytes();
        Some((
            encoding.decode_without_bom_handling_and_without_replacement(&bytes)?.into_owned(),
            8,
        ))
    };
    let (mut plain, mut rest) = (String::new(), text);
    while let Some(at) = rest.find('\\') {
        let (character, length) = escape(&rest[at..]).unwrap_or(("\\".into(), 1));
        plain.extend([&rest[..at], &character]);
        rest = &rest[at + length..];
    }
    plain + rest
}
