//! Splits names into words, and joins them as snake_case or PascalCase.

/// The words that Go writes in capitals.
const INITIALISMS: &str = "acl api ascii cpu css dns eof guid html http https id ip json lhs qps ram rhs rpc sla smtp \
    sql ssh tcp tls ttl udp ui uid uri url utf8 uuid vm xml xmpp xsrf xss";

/// Lower-case letters, and the ASCII that stands for each.
const FOLDED: [(&str, &str); 24] = [
    ("àáâãäåāăąạả", "a"),
    ("çćĉċč", "c"),
    ("ðďđ", "d"),
    ("èéêëēĕėęěẹẽếệ", "e"),
    ("ĝğġģ", "g"),
    ("ĥħ", "h"),
    ("ìíîïĩīĭįıị", "i"),
    ("ĵ", "j"),
    ("ķ", "k"),
    ("ĺļľŀł", "l"),
    ("ñńņň", "n"),
    ("òóôõöøōŏőơọ", "o"),
    ("ŕŗř", "r"),
    ("śŝşšș", "s"),
    ("ţťŧț", "t"),
    ("ùúûüũūŭůűųưụ", "u"),
    ("ŵ", "w"),
    ("ýÿŷ", "y"),
    ("źżž", "z"),
    ("æ", "ae"),
    ("œ", "oe"),
    ("ß", "ss"),
    ("þ", "th"),
    ("ĳ", "ij"),
];

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '#' => "Number",
        '$' => "Dollar",
        '@' => "At",
        '%' => "Percent",
        '&' => "And",
        '+' => "Plus",
        '*' => "Wildcard",
        '=' => "Equal",
        '<' => "LessThan",
        '>' => "GreaterThan",
        '!' => "Not",
        '~' => "Tilde",
        '^' => "Caret",
        _ => return None,
    })
}

/// The name in ASCII letters and digits, with `_` for every separator.
fn transliterate(name: &str) -> String {
    let mut text = String::new();
    let mut characters = name.chars().peekable();
    while let Some(character) = characters.next() {
        let lower = character.to_lowercase().next().unwrap_or(character);
        if character.is_ascii_alphanumeric() {
            text.push(character);
        } else if let Some(word) = symbol(character) {
            text.extend(["_", word, "_"]);
        } else if matches!(character, '\'' | '’' | '\u{300}'..='\u{36f}') {
            // Apostrophes and combining accents stand within a word.
        } else if let Some((_, ascii)) = FOLDED.iter().find(|(letters, _)| letters.contains(lower)) {
            let starts_word = characters.peek().is_some_and(|next| next.is_lowercase());
            text.push_str(&match (character.is_uppercase(), starts_word) {
                (true, true) => capitalise(ascii),
                (true, false) => ascii.to_ascii_uppercase(),
                (false, _) => (*ascii).into(),
            });
        } else if lower.is_ascii_alphabetic() {
            text.push(lower.to_ascii_uppercase());
        } else if character.is_alphanumeric() {
            // Terraform's names are ASCII. The code point keeps names in other scripts apart.
            text.push_str(&format!("_u{:x}_", u32::from(lower)));
        } else {
            text.push('_');
        }
    }
    text
}

fn capitalise(word: &str) -> String {
    let (first, rest) = word.split_at(1);
    first.to_ascii_uppercase() + rest
}

fn is_initialism(word: &[u8]) -> bool {
    INITIALISMS.split(' ').any(|initialism| initialism.as_bytes().eq_ignore_ascii_case(word))
}

/// Whether the capital at `at` ends a plural acronym (`ARNs`), rather than starts a short word (`SSOIsOn`, `APIMsGraph`).
fn ends_plural(run: &[u8], at: usize) -> bool {
    if run.get(at + 1) != Some(&b's') || run.get(at + 2).is_some_and(u8::is_ascii_lowercase) {
        return false;
    }
    let start = run[..at].iter().rposition(|byte| !byte.is_ascii_uppercase()).map_or(0, |before| before + 1);
    let is_english = matches!(run[at], b'A' | b'I') && at + 2 < run.len();
    (start..at).any(|from| is_initialism(&run[from..=at])) || !(is_english || is_initialism(&run[start..at]))
}

/// Whether a word starts at `at`, within a run of letters and digits.
fn starts_word(run: &[u8], at: usize) -> bool {
    let leads_lower = run.get(at + 1).is_some_and(u8::is_ascii_lowercase);
    run[at].is_ascii_uppercase() && (!run[at - 1].is_ascii_uppercase() || (leads_lower && !ends_plural(run, at)))
}

fn words(run: &str) -> impl Iterator<Item = &str> {
    let ends = (1..=run.len()).filter(|&at| at == run.len() || starts_word(run.as_bytes(), at));
    ends.scan(0, |start, end| Some(&run[std::mem::replace(start, end)..end]))
}

pub fn snake(name: &str) -> String {
    transliterate(name).split('_').flat_map(words).collect::<Vec<_>>().join("_").to_ascii_lowercase()
}

pub fn pascal(name: &str) -> String {
    let spell = |word: &str| if is_initialism(word.as_bytes()) { word.to_ascii_uppercase() } else { capitalise(word) };
    transliterate(name).split('_').flat_map(words).map(spell).collect()
}
