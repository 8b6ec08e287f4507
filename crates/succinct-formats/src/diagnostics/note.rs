//! Notes and advice. The options that they name stay values, which each front end spells in its own way.

use std::fmt;

use crate::ReadOption;

/// What an option would have to be.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SettingValue {
    /// Any value, of the user's choice.
    Any,
    /// Switched on or off.
    Switch(bool),
    /// This text.
    Text(String),
}

/// An option with a value, as a note recommends it. It displays as the command's flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    option: &'static str,
    value: SettingValue,
}

impl Setting {
    /// The option with any value.
    pub fn any(option: impl Into<&'static str>) -> Self {
        Self { option: option.into(), value: SettingValue::Any }
    }

    /// The option switched on or off.
    pub fn switch(option: impl Into<&'static str>, on: bool) -> Self {
        Self { option: option.into(), value: SettingValue::Switch(on) }
    }

    /// The option with this value.
    pub fn text(option: impl Into<&'static str>, value: impl fmt::Display) -> Self {
        Self { option: option.into(), value: SettingValue::Text(value.to_string()) }
    }

    /// The method that sets the option, such as `comma_is_choice` of [`ReadOptions`](crate::ReadOptions).
    pub fn option(&self) -> &'static str {
        self.option
    }

    /// The value.
    pub fn value(&self) -> &SettingValue {
        &self.value
    }
}

impl ReadOption {
    pub(crate) fn any(self) -> Setting {
        Setting::any(self)
    }

    pub(crate) fn on(self) -> Setting {
        Setting::switch(self, true)
    }

    pub(crate) fn to(self, value: impl fmt::Display) -> Setting {
        Setting::text(self, value)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let flag = self.option.replace('_', "-");
        match &self.value {
            SettingValue::Any | SettingValue::Switch(true) => write!(f, "--{flag}"),
            SettingValue::Switch(false) => write!(f, "--no-{flag}"),
            SettingValue::Text(list)
                if flag == "input-format" && ["words", "patterns"].contains(&&**list) =>
            {
                write!(f, "--{list}")
            }
            SettingValue::Text(text) => write!(f, "--{flag} {}", if text.is_empty() { "''" } else { text }),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    Setting(Setting),
}

/// A sentence for the user, in which some words are [`Setting`]s. It displays with the command's flags for those.
///
/// ```
/// let error = succinct_formats::read(b"", &Default::default()).unwrap_err();
/// let advice = error.advice().unwrap().spell(|setting| format!("the menu `{}`", setting.option()));
/// assert!(advice.ends_with("use the menu `input_format`"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Note(Vec<Part>);

impl Note {
    /// The template with a part in place of each `{}`.
    #[doc(hidden)]
    pub fn fill<const N: usize>(template: &str, parts: [Self; N]) -> Self {
        debug_assert_eq!(template.matches("{}").count(), N, "{template}");
        let mut parts = parts.into_iter();
        let mut note = Self::default();
        for text in template.split("{}") {
            note.0.push(Part::Text(text.to_owned()));
            note.0.extend(parts.next().into_iter().flat_map(|part| part.0));
        }
        note
    }

    /// The sentence, with each setting as a front end has it.
    pub fn spell(&self, setting: impl Fn(&Setting) -> String) -> String {
        let spell = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Setting(own) => setting(own),
        };
        self.0.iter().map(spell).collect()
    }
}

impl<T: Into<String>> From<T> for Note {
    fn from(text: T) -> Self {
        Self(vec![Part::Text(text.into())])
    }
}

impl From<Setting> for Note {
    fn from(setting: Setting) -> Self {
        Self(vec![Part::Setting(setting)])
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(Setting::to_string))
    }
}

/// A note from a template, with text, a setting or another note for each `{}`.
#[doc(hidden)]
#[macro_export]
macro_rules! note {
    ($template:literal, $($part:expr),+ $(,)?) => { $crate::Note::fill($template, [$($part.into()),+]) };
}

/// The notes of one reader or writer. None stands twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(pub(crate) Vec<Note>);

impl Notes {
    pub(crate) fn push(&mut self, note: impl Into<Note>) {
        let note = note.into();
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub(crate) fn extend(&mut self, notes: impl IntoIterator<Item = impl Into<Note>>) {
        notes.into_iter().for_each(|note| self.push(note));
    }
}
