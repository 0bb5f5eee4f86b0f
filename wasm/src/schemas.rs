//! Gives each schema one number, and merges `$ref` and `allOf` without recursion.
//!
//! A merged schema is known by the written schemas that it is made of, each at most once. There are only so many such
//! lists, which is why merging ends also in a cycle.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexSet;

use crate::body::Body;
use crate::limits::{self, Refusal};
use crate::read::{Written, is_target_only, read};
use crate::source::{Place, Sources};

pub type NodeId = usize;

/// The message for a `$ref` that leads back to itself.
pub const LOOP: &str = "This $ref leads back to itself and never reaches a definition.";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part {
    id: NodeId,
    structure_only: bool,
}

/// How a schema that is not written anywhere comes about.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Recipe {
    Merge(Rc<[Part]>),
    Narrow(NodeId, &'static str),
}

pub struct Schema<'a> {
    pub place: Place<'a>,
    /// Whether a `$ref` or a component gives it the name of its place.
    pub named: bool,
    pub base: Option<NodeId>,
    pub members: Vec<NodeId>,
    /// The keywords written at `place`.
    pub local: Vec<&'a str>,
    recipe: Option<Recipe>,
    started: bool,
    body: Option<Rc<Body<'a>>>,
}

pub struct Schemas<'a> {
    pub sources: Sources<'a>,
    pub all: Vec<Schema<'a>>,
    /// File, pointer and message.
    pub problems: IndexSet<(usize, String, String)>,
    by_place: HashMap<usize, NodeId>,
    by_recipe: HashMap<Recipe, NodeId>,
    deep_merge: bool,
    spent: usize,
}

impl<'a> Schemas<'a> {
    pub fn new(sources: Sources<'a>, deep_merge: bool) -> Self {
        let (all, problems, by_place, by_recipe) = Default::default();
        Schemas { sources, all, problems, by_place, by_recipe, deep_merge, spent: 0 }
    }

    pub fn report(&mut self, place: &Place, message: &str) {
        self.problems.insert((place.file, place.pointer.clone(), message.into()));
    }

    /// Reports a fault in a schema, and gives the body that stands for it.
    pub fn fail(&mut self, id: NodeId, message: &str) -> Body<'a> {
        self.report(&self.all[id].place.clone(), message);
        Body::broken(message)
    }

    /// Counts entries that merging copies.
    pub fn spend(&mut self, entries: usize) {
        self.spent = self.spent.saturating_add(entries);
    }

    pub fn check_limits(&self) -> Result<(), Refusal> {
        if self.all.len() > limits::NODES {
            return Err(format!("The document expands to more than the limit of {} schemas.", limits::NODES));
        }
        if self.spent > limits::MERGED_ENTRIES {
            let limit = limits::MERGED_ENTRIES;
            return Err(format!("Merging schemas copies more than the limit of {limit} properties and keywords."));
        }
        Ok(())
    }

    fn push(&mut self, place: Place<'a>, recipe: Option<Recipe>) -> NodeId {
        let (members, local) = Default::default();
        self.all.push(Schema { place, named: false, base: None, members, local, recipe, started: false, body: None });
        self.all.len() - 1
    }

    /// The schema at `place`. A bare `$ref` is its target.
    pub fn at(&mut self, mut place: Place<'a>) -> NodeId {
        let mut chain = IndexSet::new();
        let id = loop {
            if let Some(&id) = self.by_place.get(&place.key()) {
                break id;
            }
            let is_bare = place.value.as_object().is_some_and(|schema| {
                schema.keys().all(|key| key == "$ref" || is_target_only(key)) && !schema.is_empty()
            });
            // A `$ref` that fails or loops gets a node, and is reported when that node is read.
            let target = if chain.insert(place.key()) && is_bare { self.sources.follow(&place).ok() } else { None };
            match target {
                Some(target) => place = target,
                None => break self.push(place.clone(), None),
            }
        };
        self.all[id].named |= chain.first().is_some_and(|&first| first != place.key());
        self.by_place.extend(chain.into_iter().map(|key| (key, id)));
        id
    }

    /// As [`Self::at`], for a component or the target of a reference.
    pub fn named(&mut self, place: Place<'a>) -> NodeId {
        let id = self.at(place);
        self.all[id].named = true;
        id
    }

    fn parts(&self, id: NodeId) -> Vec<Part> {
        match &self.all[id].recipe {
            Some(Recipe::Merge(parts)) => parts.to_vec(),
            _ => vec![Part { id, structure_only: false }],
        }
    }

    /// The schema made by `recipe`, which stands at the place of `like`.
    fn derive(&mut self, recipe: Recipe, like: NodeId, base: Option<NodeId>, members: Vec<NodeId>) -> NodeId {
        if let Some(&id) = self.by_recipe.get(&recipe) {
            return id;
        }
        let id = self.push(self.all[like].place.clone(), Some(recipe.clone()));
        (self.all[id].base, self.all[id].members) = (base, members);
        self.by_recipe.insert(recipe, id);
        id
    }

    fn merge(&mut self, mut parts: Vec<Part>, over: NodeId) -> Rc<[Part]> {
        parts.extend(self.parts(over));
        self.spend(parts.len());
        let last_of_each: IndexSet<Part> = parts.into_iter().rev().collect();
        last_of_each.into_iter().rev().collect()
    }

    /// The schema of a child that is declared as `old` and again as `new`.
    pub fn repeat(&mut self, old: NodeId, new: NodeId) -> NodeId {
        if !self.deep_merge || old == new {
            return new;
        }
        let parts = self.merge(self.parts(old), new);
        let members = parts.iter().map(|part| part.id).collect();
        self.derive(Recipe::Merge(parts), new, None, members)
    }

    /// `variant`, laid over the structure of its union.
    pub fn within(&mut self, union: NodeId, variant: NodeId) -> NodeId {
        let shared = self.parts(union).into_iter().map(|part| Part { structure_only: true, ..part }).collect();
        let parts = self.merge(shared, variant);
        self.derive(Recipe::Merge(parts), variant, Some(variant), Vec::new())
    }

    /// One alternative of the type list of `id`, whose body is given.
    pub fn narrow(&mut self, id: NodeId, body: &Body<'a>, kind: &'static str) -> NodeId {
        self.spend(body.size());
        let narrowed = self.derive(Recipe::Narrow(id, kind), id, None, Vec::new());
        self.all[narrowed].body = Some(Rc::new(body.narrowed(kind)));
        narrowed
    }

    /// The merged body of a schema, computed once.
    pub fn body(&mut self, id: NodeId) -> Result<Rc<Body<'a>>, Refusal> {
        if let Some(body) = &self.all[id].body {
            return Ok(body.clone());
        }
        let mut body = Body::default();
        if let Some(Recipe::Merge(parts)) = self.all[id].recipe.clone() {
            // Parts are written schemas, so this recurses one level.
            for part in parts.iter() {
                let over = self.body(part.id)?;
                if part.structure_only {
                    body.add_structure(&over, self);
                } else {
                    body.add(&over, self);
                }
                self.all[id].local = self.all[part.id].local.clone();
                self.check_limits()?;
            }
            self.all[id].body = Some(Rc::new(body));
        } else {
            self.merge_written(id)?;
        }
        self.body(id)
    }

    /// Visits targets and members before the schemas that use them.
    fn merge_written(&mut self, first: NodeId) -> Result<(), Refusal> {
        let mut pending: Vec<(NodeId, Option<Body<'a>>)> = vec![(first, None)];
        while let Some((id, own)) = pending.pop() {
            self.check_limits()?;
            if let Some(own) = own {
                self.all[id].body = Some(Rc::new(self.combine(id, own)?));
            } else if !std::mem::replace(&mut self.all[id].started, true) {
                let Written { base, members, body } = read(self, &self.all[id].place.clone())
                    .unwrap_or_else(|message| Written { body: self.fail(id, &message), ..Written::default() });
                let schema = &mut self.all[id];
                schema.local = body.keywords.keys().copied().collect();
                pending.push((id, Some(body)));
                pending.extend(base.iter().chain(&members).rev().map(|&needed| (needed, None)));
                (schema.base, schema.members) = (base, members);
            }
        }
        Ok(())
    }

    /// A target or member that has no body yet is one that this schema is itself part of.
    fn combine(&mut self, id: NodeId, own: Body<'a>) -> Result<Body<'a>, Refusal> {
        let (base, members) = (self.all[id].base, self.all[id].members.clone());
        if base.is_none() && members.is_empty() {
            return Ok(own);
        }
        if base.is_some_and(|base| self.all[base].body.is_none()) {
            self.all[id].base = None;
            return Ok(self.fail(id, LOOP));
        }
        let mut body = Body::default();
        let mut variants = IndexSet::new();
        for inherited in base.into_iter().chain(members) {
            let Some(over) = self.all[inherited].body.clone() else { continue };
            body.add(&over, self);
            // A variant that extends its own union is that one alternative, not the choice again.
            if !over.variants.contains(&id) {
                variants.extend(&over.variants);
            }
            self.check_limits()?;
        }
        body.variants = variants;
        body.add(&own, self);
        Ok(body)
    }
}
