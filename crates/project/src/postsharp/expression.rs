//! The `{...}` expressions of PostSharp's configuration: the part of XPath that needs no build.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::limits::{MAX_EXPANSION, MAX_EXPRESSION_DEPTH};
use crate::names;

pub(super) struct Variables {
    /// By name in lower case. None for a property whose value is not known.
    pub(super) values: FxHashMap<String, Option<String>>,
    pub(super) plugins: Vec<String>,
    expanded: Cell<usize>,
}

enum Value {
    Text(String),
    Boolean(bool),
}

/// Its methods give None for what cannot be evaluated.
struct Parser<'a> {
    variables: &'a Variables,
    rest: &'a str,
    depth: usize,
}

impl Variables {
    pub(super) fn new(values: FxHashMap<String, Option<String>>) -> Self {
        Self { values, plugins: Vec::new(), expanded: Cell::new(0) }
    }

    /// Braces that hold neither a variable nor a call, as in `regex:a{2}`, stay as they are.
    pub(super) fn expand(&self, text: &str) -> Option<String> {
        let mut result = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once('{')
            && let Some((inner, after)) = after.split_once('}')
        {
            result.push_str(before);
            if inner.contains(['$', '(', '\'']) {
                result.push_str(&self.evaluate(inner)?.into_text());
            } else {
                result.extend(["{", inner, "}"]);
            }
            rest = after;
        }
        Some(result + rest)
    }

    pub(super) fn condition(&self, text: &str) -> Option<bool> {
        if text.trim().is_empty() {
            return Some(true);
        }
        self.expand(text)?.trim().to_ascii_lowercase().parse().ok()
    }

    fn evaluate(&self, text: &str) -> Option<Value> {
        let mut parser = Parser { variables: self, rest: text, depth: 0 };
        parser.disjunction().filter(|_| parser.rest.trim().is_empty())
    }

    fn get(&self, name: &str) -> Option<String> {
        let value = self.values.get(&name.to_ascii_lowercase())?.as_ref()?;
        self.expanded.set(self.expanded.get().saturating_add(value.len()));
        (self.expanded.get() <= MAX_EXPANSION).then(|| value.clone())
    }
}

impl<'a> Parser<'a> {
    fn disjunction(&mut self) -> Option<Value> {
        self.depth += 1;
        let mut value = (self.depth <= MAX_EXPRESSION_DEPTH).then(|| self.conjunction())??;
        while self.eat("or") {
            value = Value::Boolean(value.is_true() | self.conjunction()?.is_true());
        }
        self.depth -= 1;
        Some(value)
    }

    fn conjunction(&mut self) -> Option<Value> {
        let mut value = self.comparison()?;
        while self.eat("and") {
            value = Value::Boolean(value.is_true() & self.comparison()?.is_true());
        }
        Some(value)
    }

    fn comparison(&mut self) -> Option<Value> {
        let left = self.operand()?;
        let Some(operator) = ["=", "!="].into_iter().find(|operator| self.eat(operator)) else {
            return Some(left);
        };
        let is_equal = match (left, self.operand()?) {
            (Value::Text(left), Value::Text(right)) => left == right,
            (left, right) => left.is_true() == right.is_true(),
        };
        Some(Value::Boolean(is_equal == (operator == "=")))
    }

    fn operand(&mut self) -> Option<Value> {
        if let Some(quote) = ["'", "\""].into_iter().find(|quote| self.eat(quote)) {
            let (text, rest) = self.rest.split_once(quote)?;
            self.rest = rest;
            return Some(Value::Text(text.to_owned()));
        }
        if self.eat("$") {
            let name = self.name();
            return self.variables.get(name).map(Value::Text);
        }
        let function = self.name();
        self.eat("(").then_some(())?;
        let mut arguments = Vec::new();
        while !self.eat(")") {
            arguments.push(self.disjunction()?);
            self.eat(",");
        }
        Some(Value::Boolean(match (function, &arguments[..]) {
            ("", [_]) => return arguments.pop(),
            ("concat", _) => {
                return Some(Value::Text(arguments.into_iter().map(Value::into_text).collect()));
            }
            ("true" | "false", []) => function == "true",
            ("has-plugin", [Value::Text(name)]) => {
                self.variables.plugins.iter().any(|it| names::is_within(it, name))
            }
            ("not", [value]) => !value.is_true(),
            ("contains", [Value::Text(text), Value::Text(part)]) => text.contains(part),
            ("starts-with", [Value::Text(text), Value::Text(part)]) => text.starts_with(part),
            _ => return None,
        }))
    }

    fn name(&mut self) -> &'a str {
        let end = self.rest.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c));
        let (name, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest;
        name
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start();
        names::strip_prefix(self.rest, symbol).inspect(|rest| self.rest = rest).is_some()
    }
}

impl Value {
    fn is_true(&self) -> bool {
        match self {
            Self::Text(text) => !text.is_empty(),
            Self::Boolean(value) => *value,
        }
    }

    fn into_text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Boolean(value) => value.to_string(),
        }
    }
}
