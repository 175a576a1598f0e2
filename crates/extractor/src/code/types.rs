//! Types as they are written in code, attributes and using directives.

use aspectlint_summary::{Name, Segment, TypeRef};

use crate::cursor::Cursor;
use crate::lexer::Kind;
use crate::limits::{MAX_NAME_PARTS, MAX_TYPE_DEPTH};
use crate::signature::keyword;

/// The most parts of a name that is taken as it stands. It is well within the limits.
const PLAIN_PARTS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Plain,
    /// After `is` or `as`, where `?` and `*` may be operators.
    Operand,
}

impl Cursor<'_> {
    pub(crate) fn ty(&mut self) -> Option<TypeRef> {
        self.type_in(Place::Plain, 0)
    }

    pub(super) fn type_operand(&mut self) -> Option<TypeRef> {
        self.type_in(Place::Operand, 0)
    }

    /// The type of a local or of a lambda's parameter, where `var` omits it.
    pub(super) fn variable_type(&mut self) -> Option<TypeRef> {
        if self.word(0) == "var" && matches!(self.peek(1), Kind::Identifier | Kind::Question) {
            self.at += 1;
            self.eat(Kind::Question);
            return Some(TypeRef::Omitted);
        }
        self.ty()
    }

    /// `A.B<C>` or `global::A`.
    pub(crate) fn type_name(&mut self) -> Option<TypeRef> {
        self.name_at_depth(0)
    }

    /// The name of a namespace, as [`TypeRef::dotted`] gives it.
    pub(crate) fn namespace_name(&mut self) -> Option<Name> {
        // Nearly always the text is the name, and its parts need not be interned.
        let is_dotted = |part: &usize| self.peek(2 * part + 1) == Kind::Dot;
        let last = 2 * (0..PLAIN_PARTS).take_while(is_dotted).count();
        let is_plain = |ahead: usize| {
            (ahead == 0 || self.is_joined(ahead))
                && (ahead % 2 == 1
                    || (self.peek(ahead) == Kind::Identifier
                        && self.word(ahead).bytes().all(|it| it.is_ascii_alphanumeric())))
        };
        if matches!(self.peek(last + 1), Kind::Semicolon | Kind::OpenBrace)
            && (0..=last).all(is_plain)
        {
            let first = self.at;
            self.at += last + 1;
            return Some(self.text.get(self.span_from(first).range())?.into());
        }
        Some(Name::from(&self.type_name()?.dotted()))
    }

    pub(super) fn type_arguments(&mut self) -> Option<Box<[TypeRef]>> {
        self.arguments_at_depth(0)
    }

    /// Applies any `[]` and `[,]` that follow.
    pub(super) fn array_ranks(&mut self, element: TypeRef, depth: &mut usize) -> Option<TypeRef> {
        let mut ranks = Vec::new();
        while self.is_at_rank(0) {
            self.at += 1;
            let mut rank = 1u8;
            while self.eat(Kind::Comma) {
                rank = rank.checked_add(1)?;
            }
            self.expect(Kind::CloseBracket)?;
            *depth = self.deeper(*depth)?;
            ranks.push(rank);
        }
        let array = |element, rank| TypeRef::Array { element: Box::new(element), rank };
        Some(ranks.into_iter().rev().fold(element, array))
    }

    pub(crate) fn is_at_rank(&self, ahead: usize) -> bool {
        self.peek(ahead) == Kind::OpenBracket
            && matches!(self.peek(ahead + 1), Kind::Comma | Kind::CloseBracket)
    }

    fn type_in(&mut self, place: Place, depth: usize) -> Option<TypeRef> {
        let mut depth = self.deeper(depth)?;
        let is_alone = !matches!(self.peek(1), Kind::Dot | Kind::ColonColon | Kind::Less);
        let mut ty = match (self.kind(), keyword(self.text_of(self.token()))) {
            (kind, Some(keyword)) if is_alone || kind == Kind::PredefinedType => {
                self.at += 1;
                TypeRef::Keyword(keyword)
            }
            (Kind::OpenParen, _) => self.tuple_type(depth)?,
            (Kind::Delegate, _) => self.function_pointer(depth)?,
            _ => self.name_at_depth(depth)?,
        };
        loop {
            let is_suffix = || {
                place == Place::Plain
                    || !self.starts_expression(1)
                    || (self.is_at_rank(1) && self.peek(3) != Kind::Colon)
            };
            ty = match self.kind() {
                Kind::Question if is_suffix() => TypeRef::Nullable(Box::new(ty)),
                Kind::Star if is_suffix() => TypeRef::Pointer(Box::new(ty)),
                _ if self.is_at_rank(0) => {
                    ty = self.array_ranks(ty, &mut depth)?;
                    continue;
                }
                _ => return Some(ty),
            };
            self.at += 1;
            depth = self.deeper(depth)?;
        }
    }

    fn name_at_depth(&mut self, depth: usize) -> Option<TypeRef> {
        let qualifier = self.name_before(Kind::ColonColon);
        let mut segments = Vec::with_capacity(4);
        while segments.len() < MAX_NAME_PARTS {
            let name = self.identifier()?;
            let is_generic = self.kind() == Kind::Less;
            let arguments = if is_generic { self.arguments_at_depth(depth)? } else { [].into() };
            segments.push(Segment { name, arguments });
            if !self.eat(Kind::Dot) {
                return Some(TypeRef::Named { qualifier, segments: segments.into() });
            }
        }
        None
    }

    fn arguments_at_depth(&mut self, depth: usize) -> Option<Box<[TypeRef]>> {
        self.expect(Kind::Less)?;
        let mut arguments = Vec::new();
        loop {
            arguments.push(match self.kind() {
                Kind::Comma | Kind::Greater => TypeRef::Omitted,
                _ => self.type_in(Place::Plain, depth)?,
            });
            if !self.eat(Kind::Comma) {
                return self.expect(Kind::Greater).map(|()| arguments.into());
            }
        }
    }

    fn tuple_type(&mut self, depth: usize) -> Option<TypeRef> {
        self.expect(Kind::OpenParen)?;
        let elements = self.list(Kind::CloseParen, |this| {
            this.type_in(Place::Plain, depth).inspect(|_| _ = this.eat(Kind::Identifier))
        })?;
        (elements.len() > 1).then_some(TypeRef::Tuple(elements))
    }

    fn function_pointer(&mut self, depth: usize) -> Option<TypeRef> {
        self.expect(Kind::Delegate)?;
        self.expect(Kind::Star)?;
        self.skip_calling_convention();
        self.expect(Kind::Less)?;
        let types = self.list(Kind::Greater, |this| {
            this.parameter_modifiers();
            this.type_in(Place::Plain, depth)
        });
        types.map(TypeRef::FunctionPointer)
    }

    /// Moves over `managed` or `unmanaged[Cdecl]`.
    pub(crate) fn skip_calling_convention(&mut self) {
        if self.eat(Kind::Identifier) && self.eat(Kind::OpenBracket) {
            self.list(Kind::CloseBracket, Self::identifier);
        }
    }

    fn deeper(&mut self, depth: usize) -> Option<usize> {
        self.hit_limit |= depth >= MAX_TYPE_DEPTH;
        (depth < MAX_TYPE_DEPTH).then_some(depth + 1)
    }
}
