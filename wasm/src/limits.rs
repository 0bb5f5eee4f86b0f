//! Bounds that keep a small document from taking all the time or memory there is.

/// Why the input is refused as a whole.
pub type Refusal = String;

/// Levels of objects and arrays in a document, before and after expansion.
pub const NESTING: usize = 256;
/// Schemas in the graph, merged ones included.
pub const NODES: usize = 500_000;
/// Properties, keywords and variants copied from one schema to another.
pub const MERGED_ENTRIES: usize = 10_000_000;
/// Values that `$ref`s outside schemas expand to. Text counts once more for every 64 bytes.
pub const EXPANDED_VALUES: usize = 2_000_000;
/// Megabytes of the graph as JSON.
pub const OUTPUT_MEGABYTES: usize = 256;

pub fn too_deep() -> Refusal {
    format!("The document has more than the limit of {NESTING} levels of nesting.")
}

/// Refuses a request that is too deep to be parsed by recursion.
pub fn check_nesting(request: &str) -> Result<(), Refusal> {
    const ENVELOPE: usize = 2;
    let (mut depth, mut quoted) = (0usize, false);
    let mut bytes = request.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => quoted = !quoted,
            b'\\' => drop(bytes.next()),
            b'{' | b'[' if !quoted => depth += 1,
            b'}' | b']' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > NESTING + ENVELOPE {
            return Err(too_deep());
        }
    }
    Ok(())
}
