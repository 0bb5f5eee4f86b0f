//! The input documents, places in them, and where a `$ref` points.

use std::collections::HashMap;

use serde_json::{Map, Value, json};

use crate::{limits::Refusal, url};

/// A value of the input, and where it stands.
#[derive(Clone)]
pub struct Place<'a> {
    pub file: usize,
    pub pointer: String,
    pub value: &'a Value,
}

impl<'a> Place<'a> {
    fn step(&self, key: &str, value: &'a Value) -> Self {
        let mut pointer = String::with_capacity(self.pointer.len() + key.len() + 1);
        pointer.push_str(&self.pointer);
        pointer.push('/');
        for character in key.chars() {
            match character {
                '~' => pointer.push_str("~0"),
                '/' => pointer.push_str("~1"),
                _ => pointer.push(character),
            }
        }
        Place { file: self.file, pointer, value }
    }

    /// The member or element that `key` names.
    pub fn child(&self, key: &str) -> Option<Self> {
        let value = match self.value {
            Value::Array(elements) => elements.get(key.parse::<usize>().ok()?),
            other => other.get(key),
        };
        Some(self.step(key, value?))
    }

    /// The members of an object; nothing for any other value.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, Self)> {
        self.value.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), self.step(key, value)))
    }

    /// The elements of an array; nothing for any other value.
    pub fn elements(&self) -> impl Iterator<Item = Self> {
        self.value.as_array().into_iter().flatten().enumerate().map(|(at, value)| self.step(&at.to_string(), value))
    }

    /// Equal for two places exactly when they are the same place.
    pub fn key(&self) -> usize {
        std::ptr::from_ref(self.value).addr()
    }

    /// The place as an `Origin`.
    pub fn origin(&self) -> Value {
        json!([self.file, self.pointer])
    }
}

fn unescape(segment: &str) -> String {
    segment.replace("~1", "/").replace("~0", "~")
}

/// All documents of a request. The main one comes first.
pub struct Sources<'a> {
    pub urls: Vec<&'a str>,
    values: Vec<&'a Value>,
    by_identity: HashMap<String, usize>,
    anchors: HashMap<usize, HashMap<&'a str, Place<'a>>>,
}

impl<'a> Sources<'a> {
    pub fn new(documents: &'a Map<String, Value>, root: &str) -> Result<Self, Refusal> {
        let main = documents.get_key_value(root).ok_or("The main document is not among the documents.")?;
        let others = documents.iter().filter(|(url, _)| *url != root);
        let (urls, values): (Vec<_>, Vec<_>) =
            std::iter::once(main).chain(others).map(|(url, value)| (url.as_str(), value)).unzip();
        let by_identity = urls.iter().enumerate().map(|(file, url)| (url::identity(url, ""), file)).collect();
        Ok(Sources { urls, values, by_identity, anchors: HashMap::new() })
    }

    pub fn root(&self) -> Place<'a> {
        self.top(0)
    }

    fn top(&self, file: usize) -> Place<'a> {
        Place { file, pointer: String::new(), value: self.values[file] }
    }

    /// The last segment of the place's pointer, or the stem of its file.
    pub fn name(&self, place: &Place) -> String {
        place.pointer.rsplit_once('/').map_or_else(|| url::stem(self.urls[place.file]), |(_, last)| unescape(last))
    }

    /// The entry of `components.schemas`, in `file` or else in the main document.
    pub fn component(&self, file: usize, name: &str) -> Option<Place<'a>> {
        [file, 0].into_iter().find_map(|file| self.top(file).child("components")?.child("schemas")?.child(name))
    }

    /// The target of the `$ref` that the object at `place` holds, or the message for the user.
    pub fn follow(&mut self, place: &Place<'a>) -> Result<Place<'a>, String> {
        self.resolve(place.file, place.value["$ref"].as_str().ok_or("$ref must be a string.")?)
    }

    /// The target of a reference written in `file`, or the message for the user.
    pub fn resolve(&mut self, file: usize, reference: &str) -> Result<Place<'a>, String> {
        let fail = |cause: &str| format!("Cannot resolve $ref \"{reference}\": {cause}.");
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let file = if address.is_empty() {
            file
        } else {
            let identity = url::identity(self.urls[file], address);
            *self.by_identity.get(&identity).ok_or_else(|| fail("that file is not loaded"))?
        };
        let decoded = url::decode(fragment);
        if decoded.is_empty() || decoded.starts_with('/') {
            // Authors often leave a literal `%` unescaped.
            return self.walk(file, &decoded).or_else(|cause| self.walk(file, fragment).map_err(|_| fail(&cause)));
        }
        let top = self.top(file);
        let anchors = self.anchors.entry(file).or_insert_with(|| find_anchors(top));
        anchors.get(decoded.as_str()).cloned().ok_or_else(|| fail("no schema has that $anchor"))
    }

    fn walk(&self, file: usize, pointer: &str) -> Result<Place<'a>, String> {
        pointer.split('/').skip(1).map(unescape).try_fold(self.top(file), |place, key| {
            place.child(&key).ok_or_else(|| format!("there is no \"{key}\" in #{}", place.pointer))
        })
    }
}

fn find_anchors(top: Place<'_>) -> HashMap<&str, Place<'_>> {
    let mut anchors = HashMap::new();
    let mut pending = vec![top];
    while let Some(place) = pending.pop() {
        let holds_names = ["/properties", "/schemas", "/$defs"].iter().any(|end| place.pointer.ends_with(end));
        let is_data = |key: &str| !holds_names && matches!(key, "example" | "examples" | "const" | "enum");
        pending.extend(place.entries().filter(|(key, _)| !is_data(key)).map(|(_, child)| child));
        pending.extend(place.elements());
        if let Some(anchor) = place.value["$anchor"].as_str() {
            anchors.insert(anchor, place);
        }
    }
    anchors
}
