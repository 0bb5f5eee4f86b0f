//! Copies the main document, replacing each `$ref` outside a schema by its target and each schema by its number.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Map, Value, json};

use crate::body::BROKEN;
use crate::limits::{self, Refusal};
use crate::schemas::{LOOP, Schemas};
use crate::source::Place;

/// What an object is, or what the elements of an array are.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Root,
    Components,
    Paths,
    PathItem,
    Operation,
    Responses,
    /// A request body or a response.
    Message,
    Parameter,
    /// An object of headers, media types or encodings, by name.
    Carriers,
    Carrier,
    SecuritySchemes,
    SecurityScheme,
    Extension,
    Schema,
    Other,
    Verbatim,
}

impl Role {
    /// The role of the member `key`; none when it is left out.
    fn member(self, key: &str, value: &Value) -> Option<Role> {
        use Role::*;
        Some(match (self, key) {
            (Verbatim, _) => Verbatim,
            (Components, "securitySchemes") => SecuritySchemes,
            (Components, _) => return None,
            (Carriers, _) => Carrier,
            (SecuritySchemes, _) => SecurityScheme,
            (_, "example" | "examples" | "x-examples" | "callbacks" | "links" | "webhooks" | "x-webhooks") => Verbatim,
            (Extension, "schema") if value.is_string() || value.is_array() || value.is_null() => Verbatim,
            (Parameter | Carrier | Extension, "schema") => Schema,
            (Extension, _) => Extension,
            _ if key.starts_with("x-") => Extension,
            (Root, "components") => Components,
            (Root, "paths") => Paths,
            (Paths, _) => PathItem,
            (PathItem, "get" | "put" | "post" | "delete" | "options" | "head" | "patch" | "trace" | "query") => {
                Operation
            }
            (PathItem | Operation, "parameters") => Parameter,
            (Operation, "responses") => Responses,
            (Operation, "requestBody") | (Responses, _) => Message,
            (Message | Parameter | Carrier, "content" | "headers" | "encoding") => Carriers,
            _ => Other,
        })
    }

    fn has_origin(self) -> bool {
        matches!(self, Role::PathItem | Role::Operation | Role::Parameter | Role::Message | Role::SecurityScheme)
    }
}

/// The `document` of the graph.
pub fn expand<'a>(schemas: &mut Schemas<'a>, root: Place<'a>) -> Result<Value, Refusal> {
    Expander { schemas, open: IndexSet::new(), expanded: 0 }.copy(root, Role::Root, 1)
}

struct Expander<'s, 'a> {
    schemas: &'s mut Schemas<'a>,
    /// The references whose targets are being copied.
    open: IndexSet<usize>,
    expanded: usize,
}

impl<'a> Expander<'_, 'a> {
    fn count(&mut self, text: &str) -> Result<(), Refusal> {
        if !self.open.is_empty() {
            self.expanded += 1 + text.len() / 64;
        }
        if self.expanded > limits::EXPANDED_VALUES {
            let limit = limits::EXPANDED_VALUES;
            return Err(format!("The $refs outside schemas expand to more than the limit of {limit} values."));
        }
        Ok(())
    }

    fn copy(&mut self, place: Place<'a>, role: Role, depth: usize) -> Result<Value, Refusal> {
        if role == Role::Schema {
            return Ok(self.schemas.at(place).into());
        }
        let outer = self.open.len();
        let mut layers = vec![place];
        let copied = match self.follow(&mut layers, role)? {
            None => self.copy_layers(&layers, role, depth),
            Some((place, message)) => {
                self.schemas.report(&place, &message);
                Ok(json!({ BROKEN: message, "$at": place.origin() }))
            }
        };
        self.open.truncate(outer);
        copied
    }

    /// Adds the target of each `$ref` in turn. Gives the fault, if there is one.
    fn follow(&mut self, layers: &mut Vec<Place<'a>>, role: Role) -> Result<Option<(Place<'a>, String)>, Refusal> {
        while let Some(place) = layers.last().filter(|last| role != Role::Verbatim && last.value["$ref"].is_string()) {
            let is_new = self.open.insert(place.key());
            self.count("")?;
            match if is_new { self.schemas.sources.follow(place) } else { Err(LOOP.into()) } {
                Ok(target) => layers.push(target),
                Err(message) => return Ok(Some((place.clone(), message))),
            }
        }
        Ok(None)
    }

    /// Copies the last layer, with the members of the earlier ones laid over it.
    fn copy_layers(&mut self, layers: &[Place<'a>], mut role: Role, depth: usize) -> Result<Value, Refusal> {
        let target = &layers[layers.len() - 1];
        self.count(target.value.as_str().unwrap_or_default())?;
        if role == Role::Extension && target.pointer.starts_with("/components/schemas/") {
            // The references within a schema may form cycles.
            role = Role::Verbatim;
        } else if role == Role::Extension && target.value["name"].is_string() && target.value["in"].is_string() {
            role = Role::Parameter;
        }
        match target.value {
            Value::Array(_) | Value::Object(_) if depth > limits::NESTING => Err(limits::too_deep()),
            Value::Array(_) => target.elements().map(|element| self.copy(element, role, depth + 1)).collect(),
            Value::Object(_) => {
                let mut members: IndexMap<_, _> = target.entries().collect();
                for layer in layers.iter().rev().skip(1) {
                    members.extend(layer.entries().filter(|(key, _)| *key != "$ref"));
                }
                let mut object = Map::new();
                for (key, member) in members {
                    if let Some(role) = role.member(key, member.value) {
                        self.count(key)?;
                        object.insert(key.into(), self.copy(member, role, depth + 1)?);
                    }
                }
                if role.has_origin() {
                    object.insert("$at".into(), target.origin());
                }
                Ok(object.into())
            }
            scalar => Ok(scalar.clone()),
        }
    }
}
