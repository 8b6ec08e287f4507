//! JSON values as slices of the file, parsed one level at a time. So each error has its place, and numbers
//! stay exact.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use succinct_core::kernel::HashSet;

use crate::Output;
use crate::diagnostics::error::{Result, malformed};
use crate::escape::quote;

#[derive(Clone, Copy)]
pub(crate) struct Json<'a>(pub(crate) &'a str);

impl<'de> Deserialize<'de> for Json<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer).map(|raw| Self(raw.get()))
    }
}

struct Entries<'a>(Vec<(Json<'a>, Json<'a>)>);

impl<'de> Deserialize<'de> for Entries<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

pub(crate) struct Object<'a> {
    whole: Json<'a>,
    /// Each key, where it stands, and its value.
    pub(crate) entries: Vec<(Cow<'a, str>, Json<'a>, Json<'a>)>,
}

impl<'a> Json<'a> {
    fn parse<T: Deserialize<'a>>(self) -> Result<T> {
        serde_json::from_str(self.0).map_err(|error| {
            let line: usize =
                self.0.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let at = self.0.floor_char_boundary(line + error.column().saturating_sub(1));
            let message = error.to_string();
            let message = if error.is_eof() {
                "the file ends too early"
            } else {
                message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0)
            };
            malformed(&self.0[at..self.0.ceil_char_boundary(at + 1)], message)
        })
    }

    pub(crate) fn expected<T>(self, what: &str) -> Result<T> {
        Err(malformed(self.0, format!("expected {what}")))
    }

    pub(crate) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(crate) fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    pub(crate) fn string(self) -> Result<Cow<'a, str>> {
        match self.0.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            Some(_) => self.parse::<String>().map(Cow::Owned),
            None => self.expected("a string"),
        }
    }

    pub(crate) fn boolean(self) -> Result<bool> {
        self.0.parse().or_else(|_| self.expected("true or false"))
    }

    pub(crate) fn list(self) -> Result<Vec<Self>> {
        self.parse()
    }

    pub(crate) fn object(self) -> Result<Object<'a>> {
        let entries =
            self.parse::<Entries>()?.0.into_iter().map(|(key, value)| Ok((key.string()?, key, value)));
        let entries = entries.collect::<Result<Vec<_>>>()?;
        let mut seen = HashSet::default();
        if let Some((name, key, _)) = entries.iter().find(|entry| !seen.insert(&entry.0)) {
            return Err(malformed(key.0, format!("the key {} stands twice", quote(name))));
        }
        Ok(Object { whole: self, entries })
    }

    pub(crate) fn output(self) -> Result<Output> {
        Ok(match self.0 {
            "null" => Output::Null,
            "true" | "false" => Output::Bool(self.boolean()?),
            _ if self.is_string() => Output::Text(self.string()?.into_owned()),
            number => Output::Number(
                number.parse().or_else(|_| self.expected("a Boolean, a number, a string or null"))?,
            ),
        })
    }
}

impl<'a> Object<'a> {
    pub(crate) fn get(&self, key: &str) -> Option<Json<'a>> {
        self.entries.iter().find(|entry| entry.0 == key).map(|entry| entry.2)
    }

    pub(crate) fn field(&self, key: &str) -> Result<Json<'a>> {
        self.get(key)
            .ok_or_else(|| malformed(self.whole.0.trim_start(), format!("the field `{key}` is missing")))
    }

    /// Refuses other keys, where a slip of the pen would otherwise pass for a field that is left out.
    pub(crate) fn only(self, keys: &[&str]) -> Result<Self> {
        match self.entries.iter().find(|entry| !keys.contains(&&*entry.0)) {
            Some((name, key, _)) => Err(malformed(
                key.0,
                format!("{} is no field here; there are {}", quote(name), keys.join(" and ")),
            )),
            None => Ok(self),
        }
    }
}
