//! Settles unions: drops null variants, dissolves one schema or null, and shares a union's structure with its variants.

use std::collections::HashSet;
use std::rc::Rc;

use crate::body::{BROKEN, Body};
use crate::limits::Refusal;
use crate::schemas::{NodeId, Schemas};

pub struct Variant<'a> {
    pub schema: NodeId,
    pub tags: Vec<&'a str>,
}

/// A schema in its final form. `variants` replaces the body's.
pub struct Node<'a> {
    pub body: Rc<Body<'a>>,
    pub variants: Vec<Variant<'a>>,
    /// The variant that a union of it and null became.
    pub sole: Option<NodeId>,
}

/// Finishes every schema, including those that turn up on the way.
pub fn finish_all<'a>(schemas: &mut Schemas<'a>) -> Result<Vec<Node<'a>>, Refusal> {
    let mut nodes = Vec::new();
    while nodes.len() < schemas.all.len() {
        nodes.push(finish(schemas, nodes.len())?);
        schemas.check_limits()?;
    }
    Ok(nodes)
}

fn finish<'a>(schemas: &mut Schemas<'a>, id: NodeId) -> Result<Node<'a>, Refusal> {
    let mut body = schemas.body(id)?;
    let mut dissolved = Vec::new();
    let mut seen = HashSet::new();
    while !body.variants.is_empty() && !body.keywords.contains_key(BROKEN) {
        schemas.spend(body.size());
        let own = Rc::make_mut(&mut body);
        let written = own.variants.len();
        let mut kept = Vec::new();
        for variant in std::mem::take(&mut own.variants) {
            if schemas.body(variant)?.kind() == Some("null") {
                own.nullable = Some(true);
            } else {
                kept.push(variant);
            }
        }
        match kept[..] {
            [] if own.kind().is_none() => own.types = vec!["null"],
            [] => {}
            [only] if only == id || !seen.insert(only) => {
                *own = schemas.fail(id, "This union has no alternative but itself.");
                dissolved.clear();
            }
            [only] if written > 1 => {
                let variant = schemas.body(only)?;
                schemas.spend(variant.size());
                let mut merged = Body::clone(&variant);
                merged.add(own, schemas);
                if !variant.types.is_empty() {
                    merged.types.clone_from(&variant.types);
                }
                *own = merged;
                dissolved.push(only);
            }
            _ => {
                let variants = kept.into_iter().map(|variant| settle(schemas, id, &dissolved, own, variant));
                let variants = variants.collect::<Result<_, _>>()?;
                return Ok(Node { body, variants, sole: dissolved.first().copied() });
            }
        }
        schemas.check_limits()?;
    }
    if body.keywords.contains_key(BROKEN) {
        body = Rc::new(Body { keywords: body.keywords.clone(), ..Body::default() });
    }
    let kinds = if body.types.len() > 1 { &body.types[..] } else { &[] };
    let variants = kinds.iter().map(|kind| Variant { schema: schemas.narrow(id, &body, kind), tags: vec![] }).collect();
    Ok(Node { body, variants, sole: dissolved.first().copied() })
}

/// A variant of the union `id`, whose body `union` also holds the `dissolved` schemas.
fn settle<'a>(
    schemas: &mut Schemas<'a>,
    id: NodeId,
    dissolved: &[NodeId],
    union: &Body<'a>,
    variant: NodeId,
) -> Result<Variant<'a>, Refusal> {
    let mut schema = variant;
    schemas.spend(union.size());
    if lacks_structure(&*schemas.body(variant)?, union) {
        for &owner in std::iter::once(&id).chain(dissolved) {
            schema = schemas.within(owner, schema);
        }
    }
    let mapping = union.discriminator.as_ref().map_or(&[][..], |discriminator| &discriminator.mapping);
    let tags_of = |id: NodeId| mapping.iter().filter(|entry| entry.1 == id).map(|entry| entry.0).collect::<Vec<_>>();
    let mut tags = tags_of(variant);
    let written = &schemas.all[variant];
    if tags.is_empty() {
        // The variant may only wrap the schema that the mapping names.
        tags = written.base.iter().chain(&written.members).flat_map(|&inner| tags_of(inner)).collect();
    }
    schemas.check_limits()?;
    Ok(Variant { schema, tags })
}

/// Whether the union says anything about structure that applies to the variant and that the variant does not say.
fn lacks_structure(variant: &Body, union: &Body) -> bool {
    let kind = variant.kind();
    let may_be = |wanted: &str| kind.is_none_or(|kind| kind == wanted);
    let lacks_property = |(name, id)| variant.properties.as_ref().and_then(|own| own.get(name)) != Some(id);
    let as_object = union.properties.iter().flatten().any(lacks_property)
        || !union.required.is_subset(&variant.required)
        || (union.additional.is_some() && variant.additional.is_none());
    (variant.types.is_empty() && !union.types.is_empty() && kind.is_none_or(|kind| !union.types.contains(&kind)))
        || (may_be("object") && as_object)
        || (may_be("array") && union.items.is_some() && union.items != variant.items)
}
