//! Reads the keywords written in one schema, without looking into any other.

use std::rc::Rc;

use serde_json::{Value, json};

use crate::body::{Additional, Body, Discriminator, TYPES};
use crate::schemas::{NodeId, Schemas};
use crate::source::Place;

/// One schema as it is written.
#[derive(Default)]
pub struct Written<'a> {
    pub base: Option<NodeId>,
    pub members: Vec<NodeId>,
    pub body: Body<'a>,
}

/// Whether a keyword only serves to be the target of references.
pub fn is_target_only(key: &str) -> bool {
    matches!(key, "$anchor" | "$defs" | "definitions")
}

/// Reads the schema at `place`, or gives the message for the user.
pub fn read<'a>(schemas: &mut Schemas<'a>, place: &Place<'a>) -> Result<Written<'a>, String> {
    let mut written = Written::default();
    let body = &mut written.body;
    match place.value {
        Value::Object(_) | Value::Bool(true) => {}
        Value::Bool(false) => drop(body.keywords.insert("not", Rc::new(json!({})))),
        _ => return Err("A schema must be an object or a boolean.".into()),
    }
    for (key, child) in place.entries() {
        match (key, child.value) {
            ("$ref", _) => {
                let target = schemas.sources.follow(place)?;
                written.base = Some(schemas.named(target));
            }
            ("type", value) => read_type(body, value)?,
            ("nullable", value) => body.nullable = body.nullable.or(value.as_bool()),
            ("allOf", Value::Array(_)) => written.members.extend(child.elements().map(|member| schemas.at(member))),
            ("oneOf" | "anyOf", Value::Array(_)) => body.variants.extend(child.elements().map(|one| schemas.at(one))),
            ("properties", Value::Object(_)) => {
                body.properties = Some(child.entries().map(|(name, schema)| (name, schemas.at(schema))).collect());
            }
            // A YAML key with nothing after it.
            ("allOf" | "oneOf" | "anyOf" | "properties" | "additionalProperties" | "items", Value::Null) => {}
            ("allOf" | "oneOf" | "anyOf", _) => return Err(format!("{key} must be a list of schemas.")),
            ("properties", _) => return Err("properties must be an object that maps names to schemas.".into()),
            ("required", value) => body.required.extend(value.as_array().into_iter().flatten().filter_map(name)),
            ("additionalProperties", Value::Bool(allowed)) => body.additional = Some(Additional::Allowed(*allowed)),
            ("additionalProperties", _) => body.additional = Some(Additional::Schema(schemas.at(child))),
            ("items", Value::Array(_)) => drop(body.keywords.insert("prefixItems", Rc::new(child.value.clone()))),
            ("items", _) => body.items = Some(schemas.at(child)),
            ("discriminator", _) => body.discriminator = read_discriminator(schemas, &child).map(Rc::new),
            ("enum", Value::Array(values)) if values.contains(&Value::Null) && !values.iter().all(Value::is_null) => {
                body.nullable = Some(true);
                body.keywords.insert(key, Rc::new(values.iter().filter(|value| !value.is_null()).cloned().collect()));
            }
            _ if is_target_only(key) => {}
            (_, value) => drop(body.keywords.insert(key, Rc::new(value.clone()))),
        }
    }
    upgrade_bound(body, "minimum", "exclusiveMinimum");
    upgrade_bound(body, "maximum", "exclusiveMaximum");
    Ok(written)
}

/// YAML reads an unquoted name such as `404` as a number.
fn name(value: &Value) -> Option<&str> {
    value.as_str().or_else(|| value.as_number().map(|number| number.as_str()))
}

fn read_type(body: &mut Body, value: &Value) -> Result<(), String> {
    for entry in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
        let kind = TYPES.into_iter().find(|&kind| entry == kind || (entry.is_null() && kind == "null"));
        let kind = kind.ok_or_else(|| format!("{entry} is not a type. Use one of: {}.", TYPES.join(", ")))?;
        if !body.types.contains(&kind) {
            body.types.push(kind);
        }
    }
    if body.types.len() > 1 && body.types.contains(&"null") {
        body.types.retain(|&kind| kind != "null");
        body.nullable = Some(true);
    }
    Ok(())
}

/// A mapping entry that points nowhere can tag no variant, and is left out.
fn read_discriminator<'a>(schemas: &mut Schemas<'a>, place: &Place<'a>) -> Option<Discriminator<'a>> {
    let property = place.value.as_str().or(place.value["propertyName"].as_str())?;
    let entries = place.value["mapping"].as_object().into_iter().flatten();
    let mapping = entries.filter_map(|(tag, target)| {
        let (sources, target) = (&mut schemas.sources, target.as_str()?);
        let target = sources.component(place.file, target).or_else(|| sources.resolve(place.file, target).ok())?;
        Some((tag.as_str(), schemas.named(target)))
    });
    Some(Discriminator { property, mapping: mapping.collect() })
}

fn upgrade_bound(body: &mut Body, inclusive: &str, exclusive: &'static str) {
    let Some(is_exclusive) = body.keywords.get(exclusive).and_then(|value| value.as_bool()) else { return };
    body.keywords.shift_remove(exclusive);
    if is_exclusive && let Some(bound) = body.keywords.shift_remove(inclusive) {
        body.keywords.insert(exclusive, bound);
    }
}
