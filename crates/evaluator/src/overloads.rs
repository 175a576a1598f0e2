//! Choosing among overloads. Static types are not tracked, so the choice goes by the values.

use aspectlint_indexer::{DeclId, ParameterList, Type};
use aspectlint_summary::{Keyword, Modifiers, TypeKind};
use smallvec::SmallVec;

use crate::{Call, Evaluator, Unknown, Value};

/// Which parameter each argument goes to.
pub(crate) struct Fit {
    pub(crate) parameters: ParameterList,
    /// For each argument, an index into the parameters.
    pub(crate) slots: SmallVec<[usize; 6]>,
    /// Whether the last parameter gathers arguments as `params`.
    pub(crate) is_expanded: bool,
}

struct Applicable {
    method: DeclId,
    /// The type that each argument is converted to.
    types: SmallVec<[Type; 2]>,
    /// Fewer is better: a `params` list, omitted arguments, and type parameters.
    penalty: (bool, bool, usize),
    is_sure: bool,
}

impl Evaluator<'_> {
    /// The best of the candidates, which come most derived first. None if none can take the call.
    pub(crate) fn choose(
        &mut self,
        candidates: &[DeclId],
        call: &Call,
    ) -> Option<Result<DeclId, Unknown>> {
        let mut all: Vec<Applicable> = Vec::new();
        self.spend(candidates.len());
        if let [only] = *candidates {
            return self.applicable(only, call).map(|_| Ok(only));
        }
        for &method in candidates {
            let Some(next) = self.applicable(method, call) else { continue };
            let graph = self.graph;
            let is_hidden = |it: &Applicable| {
                graph.parent(it.method) != graph.parent(method)
                    && (self.has_same_signature(it.method, method)
                        || graph.overridden(it.method) == Some(method))
            };
            if !all.iter().any(is_hidden) {
                all.push(next);
            }
        }
        if all.iter().any(|it| it.is_sure)
            && call.arguments.iter().all(|it| it.as_unknown().is_none())
        {
            all.retain(|it| it.is_sure);
        }
        let first = all.first()?;
        let is_best = |it: &&Applicable| {
            all.iter().all(|other| it.method == other.method || self.is_better(it, other, call))
        };
        let is_blind = call.arguments.iter().find_map(Value::as_unknown);
        Some(match (all.iter().find(is_best), is_blind) {
            (Some(best), _) => Ok(best.method),
            (None, Some(unknown)) => Err(unknown),
            (None, None) if first.is_sure && !call.arguments.iter().any(Value::is_null) => {
                Ok(first.method)
            }
            (None, None) => Err(self.unknown()),
        })
    }

    pub(crate) fn fit(&mut self, method: DeclId, call: &Call) -> Option<Fit> {
        let graph = self.graph;
        let parameters = graph.parameter_list(method);
        let last = parameters.count.saturating_sub(1);
        let has_params = parameters.get(last).is_some_and(|it| graph[it].has(Modifiers::PARAMS));
        let slot = |position: usize| match call.names.get(position).copied().flatten() {
            Some(name) => parameters.iter().position(|it| graph[it].name == name),
            None if has_params => Some(position.min(last)),
            None => (position < parameters.count).then_some(position),
        };
        let slots: SmallVec<_> = (0..call.arguments.len()).map(slot).collect::<Option<_>>()?;
        let is_supplied = |(index, it): (usize, DeclId)| {
            slots.contains(&index)
                || (has_params && index == last)
                || graph.parameter(it).is_some_and(|it| it.default.is_some())
        };
        if !parameters.iter().enumerate().all(is_supplied) {
            return None;
        }
        let mut gathered = slots.iter().zip(&call.arguments).filter(|it| *it.0 == last);
        let is_whole = matches!(
            (gathered.next(), gathered.next()),
            (Some((_, Value::List(_) | Value::Null | Value::Unknown(_))), None)
        );
        Some(Fit { parameters, slots, is_expanded: has_params && !is_whole })
    }

    pub(crate) fn has_same_signature(&self, left: DeclId, right: DeclId) -> bool {
        let graph = self.graph;
        graph.parameters(left).count() == graph.parameters(right).count()
            && graph
                .parameters(left)
                .zip(graph.parameters(right))
                .all(|(a, b)| graph.same_type(&self.type_of(a), &self.type_of(b)))
    }

    fn applicable(&mut self, method: DeclId, call: &Call) -> Option<Applicable> {
        let graph = self.graph;
        let arity = graph.type_parameters(method).count();
        if !graph[method].kind.is_method()
            || (!call.type_arguments.is_empty() && call.type_arguments.len() != arity)
        {
            return None;
        }
        let fit = self.fit(method, call)?;
        let (mut types, mut is_sure) = (SmallVec::new(), true);
        for (&slot, value) in fit.slots.iter().zip(&call.arguments) {
            let mut ty = self.type_of(fit.parameters.get(slot)?);
            if fit.is_expanded && slot + 1 == fit.parameters.count {
                ty = ty.arguments().first().cloned().unwrap_or(ty);
            }
            match self.accepts(&ty, value) {
                Some(false) => return None,
                accepts => is_sure &= accepts.is_some(),
            }
            types.push(ty);
        }
        let penalty = (fit.is_expanded, fit.slots.len() < fit.parameters.count, arity);
        Some(Applicable { method, types, penalty, is_sure })
    }

    fn accepts(&mut self, ty: &Type, value: &Value) -> Option<bool> {
        use Keyword::*;
        let kind = ty.def().and_then(|def| self.graph.type_kind(def));
        match (value, ty) {
            (_, Type::Parameter { .. }) => Some(true),
            (Value::Null, Type::Keyword(it)) => Some(matches!(it, Object | Dynamic | String)),
            (Value::Null, _) => Some(!matches!(kind, Some(TypeKind::Struct | TypeKind::Enum))),
            (_, Type::Nullable(inner)) => self.accepts(inner, value),
            (Value::Int(_), Type::Keyword(it)) => Some(!matches!(it, String | Bool | Char)),
            (Value::Char(_), Type::Keyword(it)) => Some(!matches!(it, String | Bool)),
            (Value::Real(_), Type::Keyword(Float | Decimal)) => Some(true),
            (Value::Int(0), _) if kind == Some(TypeKind::Enum) => None,
            (Value::List(_), Type::Array { .. }) => None,
            (Value::Object(object), _) if self.may_match_generically(object, ty) => Some(true),
            (Value::String(_), _) if self.simple_name(ty) == "FormattableString" => None,
            _ => {
                let has_conversion = ty.def().is_some_and(|def| {
                    !self
                        .graph
                        .members_named(def, aspectlint_indexer::name!("op_Implicit"))
                        .is_empty()
                });
                self.is_instance(value, ty).ok().filter(|&is| is || !has_conversion)
            }
        }
    }

    /// Whether an object has a generic class, and only type arguments that are not known differ.
    pub(crate) fn may_match_generically(&self, object: &crate::Object, ty: &Type) -> bool {
        fn is_open(ty: &Type) -> bool {
            matches!(ty, Type::Parameter { .. }) || ty.arguments().iter().any(is_open)
        }
        let graph = self.graph;
        (is_open(ty) || is_open(&object.ty))
            && !ty.arguments().is_empty()
            && ty.def().is_some_and(|def| graph.is_a(object.class, graph.full_name(def)))
    }

    fn is_better(&self, left: &Applicable, right: &Applicable, call: &Call) -> bool {
        let mut is_narrower = false;
        for ((a, b), value) in left.types.iter().zip(&right.types).zip(&call.arguments) {
            match value {
                _ if self.graph.same_type(a, b) => {}
                Value::Unknown(_) => return false,
                _ if self.is_narrower(a, b) => is_narrower = true,
                _ => return false,
            }
        }
        is_narrower || left.penalty < right.penalty
    }

    fn is_narrower(&self, left: &Type, right: &Type) -> bool {
        use Keyword::*;
        match (left, right) {
            (_, Type::Keyword(Object | Dynamic)) => true,
            (Type::Keyword(Object | Dynamic) | Type::Parameter { .. }, _) => false,
            (_, Type::Parameter { .. }) | (Type::Keyword(Char), Type::Keyword(_)) => true,
            (Type::Keyword(Int), Type::Keyword(other)) => *other != Char,
            (Type::Keyword(Long | Double), Type::Keyword(Float | Double | Decimal)) => true,
            _ if left.def().is_some() && left.def() == right.def() => {
                let mut pairs = left.arguments().iter().zip(right.arguments());
                pairs.all(|(a, b)| self.graph.same_type(a, b) || self.is_narrower(a, b))
            }
            _ => self.converts(left, right) == Ok(true),
        }
    }
}
