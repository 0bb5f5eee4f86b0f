//! Turns OpenAPI documents into a graph of schemas. `src/compile/graph.ts` describes the input and the output.

mod body;
mod case;
mod document;
mod finish;
mod limits;
mod output;
mod read;
mod schemas;
mod source;
mod url;

use serde::Deserialize;
use serde_json::{Map, Value};
use wasm_bindgen::prelude::wasm_bindgen;

use limits::Refusal;
use schemas::Schemas;
use source::Sources;

/// Takes a `GraphRequest` and gives a `Graph`, both as JSON. Throws the reason when the input is refused as a whole.
#[wasm_bindgen(js_name = buildGraph)]
pub fn build_graph(request: &str) -> Result<String, String> {
    let request = parse(request)?;
    let documents = request["documents"].as_object().ok_or("The request has no documents.")?;
    let sources = Sources::new(documents, request["root"].as_str().unwrap_or_default())?;
    let root = sources.root();
    if !root.value.is_object() {
        return Err("The document must be an object.".into());
    }
    let mut schemas = Schemas::new(sources, request["deepMerge"] == true);
    let mut components = Map::new();
    if let Some(declared) = root.child("components").and_then(|place| place.child("schemas")) {
        for (name, place) in declared.entries() {
            components.insert(name.into(), schemas.named(place).into());
        }
    }
    let document = document::expand(&mut schemas, root)?;
    let nodes = finish::finish_all(&mut schemas)?;
    output::write(&schemas, &nodes, &document, &components)
}

/// The Terraform spelling of a name.
#[wasm_bindgen(js_name = snakeCase)]
pub fn snake_case(name: &str) -> String {
    case::snake(name)
}

/// The Go spelling of a name.
#[wasm_bindgen(js_name = pascalCase)]
pub fn pascal_case(name: &str) -> String {
    case::pascal(name)
}

fn parse(request: &str) -> Result<Value, Refusal> {
    limits::check_nesting(request)?;
    let mut reader = serde_json::Deserializer::from_str(request);
    reader.disable_recursion_limit();
    Value::deserialize(&mut reader).map_err(|error| format!("The document cannot be read: {error}."))
}
