//! What a schema says once its `$ref` and `allOf` are merged in, and how two such bodies combine.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value;

use crate::schemas::{NodeId, Schemas};

/// The values of `type`.
pub const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "boolean", "null"];

/// The keyword that marks a schema with a fault.
pub const BROKEN: &str = "$broken";

#[derive(Clone, Copy, PartialEq)]
pub enum Additional {
    Allowed(bool),
    Schema(NodeId),
}

#[derive(Clone)]
pub struct Discriminator<'a> {
    pub property: &'a str,
    pub mapping: Vec<(&'a str, NodeId)>,
}

/// Child schemas are only numbers here, so a body is finite even in a cycle.
#[derive(Clone, Default)]
pub struct Body<'a> {
    /// As declared. Holds `null` only alone.
    pub types: Vec<&'static str>,
    pub nullable: Option<bool>,
    pub properties: Option<IndexMap<&'a str, NodeId>>,
    pub required: IndexSet<&'a str>,
    pub additional: Option<Additional>,
    pub items: Option<NodeId>,
    /// As written, null variants included.
    pub variants: IndexSet<NodeId>,
    pub discriminator: Option<Rc<Discriminator<'a>>>,
    pub keywords: IndexMap<&'a str, Rc<Value>>,
}

/// The narrowest type that `value` has.
pub fn type_of(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.as_str().contains('.') || number.as_str().contains("e-") => "number",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// Whether `value` is of the type `kind`.
pub fn fits(value: &Value, kind: &str) -> bool {
    type_of(value) == kind || (kind == "number" && value.is_number())
}

impl<'a> Body<'a> {
    pub fn broken(message: &str) -> Self {
        Body { keywords: IndexMap::from([(BROKEN, Rc::new(message.into()))]), ..Body::default() }
    }

    /// How many entries copying this body takes.
    pub fn size(&self) -> usize {
        let properties = self.properties.as_ref().map_or(0, IndexMap::len);
        1 + properties + self.required.len() + self.variants.len() + self.keywords.len()
    }

    /// The one type that is declared or implied.
    pub fn kind(&self) -> Option<&'static str> {
        if !self.types.is_empty() {
            return (self.types.len() == 1).then(|| self.types[0]);
        }
        if self.properties.is_some() || self.additional.is_some() {
            return Some("object");
        }
        if self.items.is_some() || self.keywords.contains_key("prefixItems") {
            return Some("array");
        }
        if let Some(value) = self.keywords.get("const") {
            return Some(type_of(value));
        }
        let values = self.keywords.get("enum")?.as_array()?;
        [type_of(values.first()?), "number"].into_iter().find(|kind| values.iter().all(|value| fits(value, kind)))
    }

    /// Lays the type and the children of `over` on this body.
    pub fn add_structure(&mut self, over: &Body<'a>, schemas: &mut Schemas<'a>) {
        schemas.spend(over.size());
        if !over.types.is_empty() {
            self.types.clone_from(&over.types);
        }
        if let Some(added) = &over.properties {
            let properties = self.properties.get_or_insert_default();
            for (&name, &id) in added {
                properties.entry(name).and_modify(|old| *old = schemas.repeat(*old, id)).or_insert(id);
            }
        }
        self.required.extend(&over.required);
        self.additional = match (self.additional, over.additional) {
            (Some(Additional::Schema(old)), Some(Additional::Schema(new))) => {
                Some(Additional::Schema(schemas.repeat(old, new)))
            }
            (old, new) => new.or(old),
        };
        self.items = match (self.items, over.items) {
            (Some(old), Some(new)) => Some(schemas.repeat(old, new)),
            (old, new) => new.or(old),
        };
    }

    /// Lays all of `over` on this body.
    pub fn add(&mut self, over: &Body<'a>, schemas: &mut Schemas<'a>) {
        self.add_structure(over, schemas);
        self.nullable = over.nullable.or(self.nullable);
        if !over.variants.is_empty() {
            self.variants.clone_from(&over.variants);
        }
        if over.discriminator.is_some() {
            self.discriminator.clone_from(&over.discriminator);
        }
        self.keywords.extend(over.keywords.iter().map(|(&key, value)| (key, value.clone())));
    }

    /// This body as one alternative of its type list. What describes the whole stays with the whole.
    pub fn narrowed(&self, kind: &'static str) -> Self {
        let mut body = Body { types: vec![kind], ..Body::default() };
        if kind == "object" {
            body.properties.clone_from(&self.properties);
            body.required.clone_from(&self.required);
            body.additional = self.additional;
        }
        body.items = self.items.filter(|_| kind == "array");
        for (&key, value) in &self.keywords {
            let value = match (key, value.as_array()) {
                ("title" | "description" | "default" | "example" | "examples", _) => continue,
                ("enum", Some(values)) => Rc::new(values.iter().filter(|value| fits(value, kind)).cloned().collect()),
                _ if key.starts_with("x-") => continue,
                _ => value.clone(),
            };
            body.keywords.insert(key, value);
        }
        body
    }
}
