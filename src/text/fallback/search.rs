//! Which installed fonts to try for a cluster, by its script and the text's language.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashMap;
use skrifa::Tag;
use unicode_script::{Script, UnicodeScript};

use crate::font::Font;
use crate::font::installed::{CATALOG, Entry};
use crate::text::Typesetter;
use crate::text::runs::{self, is_ignorable};

/// How many faces are offered for one cluster.
const OFFERS: usize = 4;

/// How many of a script's characters in the text a face is tried on.
const SAMPLE: usize = 512;

/// The languages whose forms of Chinese characters differ: fontconfig's tag, the bit of their code
/// page in the OS/2 table, and the words that mark them in a family's name.
const REGIONS: [(&str, u32, &[&str]); 5] = [
    ("ja", 17, &["JP"]),
    ("zh-cn", 18, &["SC", "CN", "GB"]),
    ("ko", 19, &["KR"]),
    ("zh-tw", 20, &["TC", "TW"]),
    ("zh-hk", 20, &["HK"]),
];

/// The scripts that OpenType knows by another tag than ISO 15924's, or by a second one.
const TAGS: [(Script, &[u8; 4]); 14] = [
    (Script::Bengali, b"bng2"),
    (Script::Devanagari, b"dev2"),
    (Script::Gujarati, b"gjr2"),
    (Script::Gurmukhi, b"gur2"),
    (Script::Kannada, b"knd2"),
    (Script::Lao, b"lao "),
    (Script::Malayalam, b"mlm2"),
    (Script::Myanmar, b"mym2"),
    (Script::Nko, b"nko "),
    (Script::Oriya, b"ory2"),
    (Script::Tamil, b"tml2"),
    (Script::Telugu, b"tel2"),
    (Script::Vai, b"vai "),
    (Script::Yi, b"yi  "),
];

/// The search for one text. Making one reads the list of installed fonts.
pub(super) struct Search {
    /// Stand-ins are to look like this font.
    model: Font,
    language: String,
    /// The language of the text's Chinese characters.
    region: &'static str,
    /// For each script, characters of the text that the named fonts lack.
    samples: FxHashMap<Script, BTreeSet<char>>,
    /// The catalog's entries from best to worst, by script and by whether colour is wanted.
    rankings: FxHashMap<(Option<Script>, bool), Vec<usize>>,
    /// Whether any face has each code point. It is not worked out until one is found in none.
    covered: LazyCell<Vec<bool>>,
    has_missed: bool,
    files: FxHashMap<&'static Path, Option<Font>>,
}

impl Search {
    pub(super) fn new(typesetter: &Typesetter, text: &str) -> Self {
        let (mut samples, mut scripts) = (FxHashMap::<_, BTreeSet<_>>::default(), Vec::new());
        for character in text.chars().collect::<BTreeSet<_>>() {
            let Some(script) = runs::script(character) else { continue };
            scripts.extend((!scripts.contains(&script)).then_some(script));
            let sample = samples.entry(script_for_fonts(script)).or_default();
            let is_lacked = typesetter.fonts.iter().all(|own| own.font.glyph(character).is_none());
            sample.extend((is_lacked && sample.len() < SAMPLE).then_some(character));
        }
        let language = typesetter.language.as_deref().unwrap_or("en").to_lowercase();
        let language = language.replace('_', "-");
        Self {
            model: typesetter.font(0).clone(),
            region: region(&language, &scripts),
            language,
            samples,
            rankings: FxHashMap::default(),
            covered: LazyCell::new(|| CATALOG.whole_coverage()),
            has_missed: false,
            files: FxHashMap::default(),
        }
    }

    /// The best entries of the catalog that have a whole cluster, or else its first character.
    /// `around` is the script of the run that it is in.
    pub(super) fn offers(&mut self, text: &str, around: Option<Script>, color: bool) -> Vec<usize> {
        let seen: BTreeSet<char> = text.chars().filter(|&c| !is_ignorable(c)).collect();
        let first = text.chars().find(|&c| !is_ignorable(c)).filter(|c| !c.is_control());
        let Some(first) = first.filter(|&c| !self.has_missed || self.covered[c as usize]) else {
            return Vec::new();
        };
        let key = (script_of(first, around).filter(|_| !color).map(script_for_fonts), color);
        if !self.rankings.contains_key(&key) {
            self.rankings.insert(key, self.ranking(key.0, color));
        }
        let having = |characters: &BTreeSet<char>| {
            let has =
                |&at: &usize| characters.iter().all(|&c| CATALOG.has(&CATALOG.entries[at], c));
            self.rankings[&key].iter().copied().filter(has).take(OFFERS).collect::<Vec<_>>()
        };
        let mut offers = having(&seen);
        if offers.is_empty() {
            offers = having(&[first].into());
        }
        self.has_missed |= offers.is_empty();
        offers
    }

    /// An entry's font, at the weight and slant of the text. One that cannot be read is passed over.
    pub(super) fn open(&mut self, entry: usize) -> Option<Font> {
        let Entry { file, index, .. } = &CATALOG.entries[entry];
        let font = self.files.entry(file).or_insert_with(|| Font::open(file).ok()).as_ref()?;
        font.face(*index).ok()?.styled(self.model.weight(), self.model.is_italic()).ok()
    }

    /// First come the faces that suit the script and language. Among those, the system's order of
    /// preference holds, except that one which has all the script's characters in the text goes to
    /// the front, so that a word is not pieced together from several.
    fn ranking(&self, script: Option<Script>, color: bool) -> Vec<usize> {
        let is_cjk = matches!(script, Some(Script::Han | Script::Hangul));
        let language = match script {
            Some(Script::Hangul) => "ko",
            Some(Script::Han) => self.region,
            _ => &self.language,
        };
        let family = self.model.family();
        let generic = if color { "emoji" } else { CATALOG.generic(&family) };
        let preferences = CATALOG.preferences(&[&family, generic], language);
        let (weight, italic) = (self.model.weight(), self.model.is_italic());
        let script_name = script.map(|script| script.full_name().replace('_', " "));
        let unsuited = |&at: &usize| {
            let entry = &CATALOG.entries[at];
            let by_script = match script {
                Some(_) if is_cjk => foreignness(entry, language),
                None | Some(Script::Latin | Script::Greek | Script::Cyrillic) => 0,
                Some(script) => u8::from(!shapes(entry, script)),
            };
            (entry.traits.has_color != color, by_script)
        };
        let mut ranking = Vec::from_iter(0..CATALOG.entries.len());
        ranking.sort_by_cached_key(|at| {
            let entry = &CATALOG.entries[*at];
            let says = |word: &str| entry.families[0].contains(word);
            let looks = (
                !script_name.as_deref().is_some_and(says),
                entry.traits.is_monospaced != (generic == "monospace"),
                !says(if generic == "serif" { "Serif" } else { "Sans" }),
                entry.families[0].len(),
            );
            (unsuited(at), preferences[*at], looks, entry.distance(weight, italic))
        });

        let sample = script.and_then(|script| self.samples.get(&script));
        let Some(sample) = sample.filter(|sample| !sample.is_empty()) else { return ranking };
        let count = |at: usize| {
            sample.iter().filter(|&&character| CATALOG.has(&CATALOG.entries[at], character)).count()
        };
        let Some(first) = ranking.iter().position(|&at| count(at) > 0) else { return ranking };
        let mut peers =
            ranking[first..].iter().take_while(|at| unsuited(at) == unsuited(&ranking[first]));
        if let Some(whole) = peers.position(|&at| count(at) == sample.len()) {
            ranking[..=first + whole].rotate_right(1);
        }
        ranking
    }
}

/// A character's own script. Punctuation that only some scripts use, such as `。`, has one of them.
fn script_of(character: char, around: Option<Script>) -> Option<Script> {
    let users = character.script_extension();
    let is_full_width = ('\u{ff00}'..='\u{ffef}').contains(&character);
    runs::script(character).or_else(|| match users.is_common() || users.is_inherited() {
        true => is_full_width.then_some(Script::Han),
        false => {
            let mut scripts = around.into_iter().chain([Script::Han]).chain(users.iter());
            scripts.find(|&script| users.contains_script(script))
        }
    })
}

/// Kana and Bopomofo come from the same font as the Chinese characters among them.
fn script_for_fonts(script: Script) -> Script {
    match script {
        Script::Hiragana | Script::Katakana | Script::Bopomofo => Script::Han,
        script => script,
    }
}

/// The language to draw Chinese characters in: the one given, or the one whose other script the text
/// has, or else simplified Chinese.
fn region(language: &str, scripts: &[Script]) -> &'static str {
    let says = |tags: &[&str]| language.split('-').any(|own| tags.contains(&own));
    match language.split('-').next() {
        Some("ja") => "ja",
        Some("ko") => "ko",
        Some("zh" | "yue") if says(&["hans"]) => "zh-cn",
        Some("zh" | "yue") if says(&["hk", "mo", "yue"]) => "zh-hk",
        Some("zh") if says(&["hant", "tw"]) => "zh-tw",
        Some("zh") => "zh-cn",
        _ if scripts.contains(&Script::Katakana) => "ja",
        _ if scripts.contains(&Script::Hangul) => "ko",
        _ if scripts.contains(&Script::Bopomofo) => "zh-tw",
        _ => "zh-cn",
    }
}

/// 0 for a face that is made for one of the [`REGIONS`]' languages, 1 for one that is made for
/// another with the same code page, and else 2.
fn foreignness(entry: &Entry, language: &str) -> u8 {
    let wanted = REGIONS.iter().find(|region| region.0 == language).map_or(0, |region| region.1);
    let is_named = |words: &[&str]| entry.families[0].split(' ').any(|own| words.contains(&own));
    match REGIONS.iter().find(|region| is_named(region.2)) {
        Some(&(own, ..)) if own == language => 0,
        Some(&(_, page, _)) if page == wanted => 1,
        None if entry.traits.code_pages & (1 << wanted) != 0 => 0,
        _ => 2,
    }
}

/// Whether a face has shaping rules for a script, and not only its characters.
fn shapes(entry: &Entry, script: Script) -> bool {
    const LOWER_CASE: u32 = 0x2000_0000;
    let other = TAGS.iter().find(|own| own.0 == script).map(|own| Tag::new(own.1));
    let mut tags = other.into_iter().chain([Tag::from_u32(script.as_iso15924_tag() | LOWER_CASE)]);
    tags.any(|tag| entry.traits.scripts.contains(&tag))
}
