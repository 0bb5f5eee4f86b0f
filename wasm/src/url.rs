//! As much of URL resolution (RFC 3986) as finding another document takes.

/// Undoes percent-encoding. A `%` that starts no escape stands for itself.
pub fn decode(text: &str) -> String {
    let bytes = text.as_bytes();
    let digit = |index: usize| bytes.get(index).and_then(|&byte| char::from(byte).to_digit(16));
    let mut decoded = Vec::with_capacity(bytes.len());
    let mut index = 0;
    while index < bytes.len() {
        if let (b'%', Some(high), Some(low)) = (bytes[index], digit(index + 1), digit(index + 2)) {
            decoded.push((high * 16 + low) as u8);
            index += 3;
        } else {
            decoded.push(bytes[index]);
            index += 1;
        }
    }
    String::from_utf8(decoded).unwrap_or_else(|_| text.into())
}

struct Parts<'a> {
    scheme: Option<&'a str>,
    authority: Option<&'a str>,
    path: &'a str,
    query: Option<&'a str>,
}

fn split(url: &str) -> Parts<'_> {
    let (rest, query) = url.split_once('?').map_or((url, None), |(rest, query)| (rest, Some(query)));
    let is_scheme = |text: &str| {
        text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    };
    let (scheme, rest) = match rest.split_once(':') {
        Some((scheme, rest)) if is_scheme(scheme) => (Some(scheme), rest),
        _ => (None, rest),
    };
    let Some(rest) = rest.strip_prefix("//") else { return Parts { scheme, authority: None, path: rest, query } };
    let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
    Parts { scheme, authority: Some(authority), path, query }
}

/// Resolves `reference` against `base`, to a text that is the same for all spellings of one address.
pub fn identity(base: &str, reference: &str) -> String {
    let reference = reference.trim().replace('\\', "/");
    let (base, own) = (split(base), split(&reference));
    let absolute = own.scheme.is_some() || own.authority.is_some();
    let scheme = own.scheme.or(base.scheme).unwrap_or_default().to_ascii_lowercase();
    let authority = if absolute { own.authority } else { base.authority }.unwrap_or_default().to_ascii_lowercase();
    let default_port = if scheme == "https" { ":443" } else { ":80" };
    let authority = authority.strip_suffix(default_port).unwrap_or(&authority);
    let (path, query) = if absolute || own.path.starts_with('/') {
        (own.path.to_owned(), own.query)
    } else if own.path.is_empty() {
        (base.path.to_owned(), own.query.or(base.query))
    } else {
        (format!("{}/{}", base.path.rsplit_once('/').map_or("", |(folder, _)| folder), own.path), own.query)
    };
    let mut segments = Vec::new();
    for segment in path.split('/').skip_while(|segment| segment.is_empty()).map(decode) {
        match segment.as_str() {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment.replace('/', "%2F")),
        }
    }
    format!("{scheme}://{authority}/{}?{}", segments.join("/"), decode(query.unwrap_or_default()))
}

/// The file's name without its extension.
pub fn stem(url: &str) -> String {
    let name = split(url).path.rsplit('/').next().unwrap_or_default();
    decode(name.rsplit_once('.').map_or(name, |(stem, _)| stem))
}
