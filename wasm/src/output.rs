//! Writes the graph as JSON.

use std::io;

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Map, Value, json};

use crate::body::Additional;
use crate::finish::Node;
use crate::limits::{OUTPUT_MEGABYTES, Refusal};
use crate::schemas::{NodeId, Schemas};

struct Graph<'g, 'a> {
    schemas: &'g Schemas<'a>,
    nodes: &'g [Node<'a>],
    document: &'g Value,
    components: &'g Map<String, Value>,
}

/// The JSON text of the graph.
pub fn write<'a>(
    schemas: &Schemas<'a>,
    nodes: &[Node<'a>],
    document: &Value,
    components: &Map<String, Value>,
) -> Result<String, Refusal> {
    let mut text = Bounded(Vec::new());
    serde_json::to_writer(&mut text, &Graph { schemas, nodes, document, components })
        .map_err(|_| format!("The document expands to more than the limit of {OUTPUT_MEGABYTES} MB."))?;
    String::from_utf8(text.0).map_err(|error| error.to_string())
}

struct Bounded(Vec<u8>);

impl io::Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > OUTPUT_MEGABYTES << 20 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Graph<'_, '_> {
    fn base(&self, id: NodeId) -> Option<NodeId> {
        self.schemas.all[id].base.or(self.nodes[id].sole)
    }

    /// The walk ends: a cycle needs a `$ref`, and the target of one is named.
    fn name(&self, id: NodeId) -> Option<String> {
        let named = std::iter::successors(Some(id), |&id| self.base(id)).find(|&id| self.schemas.all[id].named)?;
        Some(self.schemas.sources.name(&self.schemas.all[named].place))
    }
}

impl Serialize for Graph<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let problems = self.schemas.problems.iter();
        let problems = problems.map(|(file, pointer, message)| json!({ "at": [file, pointer], "message": message }));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("files", &self.schemas.sources.urls)?;
        map.serialize_entry("nodes", &(0..self.nodes.len()).map(|id| Entry(self, id)).collect::<Vec<_>>())?;
        map.serialize_entry("document", self.document)?;
        map.serialize_entry("schemas", self.components)?;
        map.serialize_entry("problems", &problems.collect::<Value>())?;
        map.end()
    }
}

/// Writes pairs as an object.
struct Object<I>(I);

impl<K: Serialize, V: Serialize, I: Iterator<Item = (K, V)> + Clone> Serialize for Object<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.clone())
    }
}

struct Entry<'g, 'a>(&'g Graph<'g, 'a>, NodeId);

impl Serialize for Entry<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let &Entry(graph, id) = self;
        let (schema, Node { body, variants, .. }) = (&graph.schemas.all[id], &graph.nodes[id]);
        let mut map = serializer.serialize_map(None)?;
        macro_rules! optional {
            ($key:literal, $value:expr) => {
                if let Some(value) = $value {
                    map.serialize_entry($key, &value)?;
                }
            };
        }
        map.serialize_entry("at", &(schema.place.file, &schema.place.pointer))?;
        optional!("name", graph.name(id));
        optional!("base", graph.base(id));
        optional!("members", Some(&schema.members).filter(|members| !members.is_empty()));
        optional!("type", body.kind());
        optional!("implied", (body.types.is_empty() && body.kind().is_some()).then_some(true));
        optional!("nullable", body.nullable.filter(|&nullable| nullable));
        if let Some(properties) = &body.properties {
            let properties = properties.iter().map(|(name, id)| json!({ "name": name, "schema": id }));
            map.serialize_entry("properties", &properties.collect::<Value>())?;
        }
        optional!("required", (!body.required.is_empty()).then(|| Vec::from_iter(&body.required)));
        match body.additional {
            Some(Additional::Allowed(allowed)) => map.serialize_entry("additional", &allowed)?,
            Some(Additional::Schema(id)) => map.serialize_entry("additional", &id)?,
            None => {}
        }
        optional!("items", body.items);
        if !variants.is_empty() {
            let variants = variants.iter().map(|variant| match variant.tags[..] {
                [] => json!({ "schema": variant.schema }),
                _ => json!({ "schema": variant.schema, "tags": variant.tags }),
            });
            map.serialize_entry("variants", &variants.collect::<Value>())?;
            optional!("discriminator", body.discriminator.as_ref().map(|discriminator| discriminator.property));
        }
        if !body.keywords.is_empty() {
            map.serialize_entry("keywords", &Object(body.keywords.iter().map(|(key, value)| (key, &**value))))?;
        }
        if graph.base(id).is_some() || !schema.members.is_empty() {
            let local = schema.local.iter().filter(|key| body.keywords.contains_key(*key));
            map.serialize_entry("local", &local.collect::<Vec<_>>())?;
        }
        map.end()
    }
}
