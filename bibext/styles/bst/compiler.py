"""Turns one function of a style into one Python function.

Values stay in local variables. A function whose effect on the stack is fixed takes arguments and returns
results; only the others use the list `stack`. No name from the style reaches the code, and its strings do
so only as literals written by `ascii`.

The code runs in the namespace that `machine` sets up. There `f7` and `g7` are the function and the global
variable with number 7, and `fields` and `variables` belong to the current entry.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from bibext.styles.bst.analysis import LONG_LITERAL, MOST_IN_HAND, effect_of
from bibext.styles.bst.operations import LONG_STRING, OPERATIONS, SHUFFLES, STACK_CALLS
from bibext.styles.bst.tree import (
    ENTRY_STRING_END,
    ENTRY_STRING_SIZE,
    GLOBAL_STRING_SIZE,
    VARIABLE_TYPES,
    Assign,
    Call,
    Compiled,
    If,
    Kind,
    Push,
    Step,
    Symbol,
    While,
)

# Python allows 20 nested loops. A block that lies deeper becomes a function of its own.
_DEEPEST = 16
_LOOP_COST = 8


class _Value(NamedTuple):
    """An expression without side effects. If `is_live`, an assignment may change what it gives."""

    code: str
    type: type = object
    is_live: bool = False


class _Line(NamedTuple):
    depth: int
    code: str
    origin: int


def compiled(symbol: Symbol) -> Compiled:
    """Any symbol can be run: a variable then gives its value."""
    if not symbol.compiled:
        lines = _Writer().function(symbol)
        source = "\n".join([" " * line.depth + line.code for line in lines])
        symbol.compiled = Compiled(compile(source, "<style>", "exec"), [line.origin for line in lines])
    return symbol.compiled


def _listed(values: Sequence[_Value]) -> str:
    return ", ".join([value.code for value in values])


def _place(variable: Symbol) -> str:
    if variable.kind in (Kind.GLOBAL_INTEGER, Kind.GLOBAL_STRING):
        return f"g{variable.number}"
    return f"{'fields' if variable.kind is Kind.FIELD else 'variables'}[{variable.slot}]"


def _literal(value: int | str | Symbol) -> _Value:
    return (
        _Value(f"symbols[{value.number}]") if isinstance(value, Symbol) else _Value(ascii(value), type(value))
    )


def _operation_code(name: str, arguments: Sequence[_Value]) -> str:
    operation = OPERATIONS[name]
    refusal = f"refuse({name!r}, {_listed(arguments)})"
    doubts = [
        pair for pair in zip(arguments, operation.takes, strict=True) if pair[1] not in (object, pair[0].type)
    ]
    if any(value.type is not object for value, _ in doubts):
        return refusal
    code = (_shortcut(name, arguments) or operation.code).format(*[value.code for value in arguments])
    tests = " and ".join([f"type({value.code}) is {wanted.__name__}" for value, wanted in doubts])
    return f"{code} if {tests} else {refusal}" if tests else code


def _shortcut(name: str, arguments: Sequence[_Value]) -> str:
    """Quicker code for the usual cases of the most frequent operations."""
    if name == "=":
        for known, other in (arguments, arguments[::-1]):
            if known.type is not object:
                quick = "(1 if {0} == {1} else 0)"
                test = f"type({{{arguments.index(other)}}}) is {known.type.__name__}"
                return quick if other.type is known.type else f"({quick} if {test} else equals({{0}}, {{1}}))"
    elif name == "empty$":
        # Text that starts with no space is not empty.
        return "(0 if type({0}) is str and {0} >= '!' else empty({0}))"
    elif name == "substring$" and arguments[1].code.isdigit() and arguments[2].code.isdigit():
        start, count = int(arguments[1].code), int(arguments[2].code)
        if start and count < LONG_STRING:
            return f"{{0}}[{start - 1}:{start - 1 + count}]"
    return ""


class _Writer:
    def __init__(self) -> None:
        self._lines: list[_Line] = []
        # The top of the stack, which is not on the list.
        self._values: list[_Value] = []
        self._assigned = {"steps"}
        self._locals = 0
        self._depth = 1
        self._origin = 0

    def function(self, symbol: Symbol) -> list[_Line]:
        parameters = [self._new_local() for _ in range(symbol.effect.takes if symbol.effect else 0)]
        self._values += parameters
        if symbol.kind is Kind.FUNCTION:
            self._body(symbol)
        else:
            self._call(symbol)
        if not symbol.effect:
            self._flush()
        self._emit(f"return {_listed(self._values)}")
        head = _Line(0, f"def f{symbol.number}({_listed(parameters)}):", 0)
        return [head, _Line(1, f"global {', '.join(sorted(self._assigned))}", 0), *self._lines]

    def _body(self, function: Symbol) -> None:
        if function.charge:
            self._origin = function.steps[0].line
            self._charge(function.charge)
        caller = self._origin
        for step in function.steps:
            self._origin = step.line
            self._step(step)
            if not function.effect and len(self._values) > MOST_IN_HAND:
                self._flush()
        self._origin = caller

    def _step(self, step: Step) -> None:
        if isinstance(step, Call):
            self._call(step.symbol)
        elif isinstance(step, Push):
            value = _literal(step.value)
            self._values.append(value if len(value.code) < LONG_LITERAL else self._store(value.code, str))
        elif isinstance(step, Assign):
            self._assign(step.variable)
        elif isinstance(step, If):
            self._branch(step)
        else:
            self._loop(step)

    def _call(self, symbol: Symbol) -> None:
        if symbol.kind is Kind.BUILT_IN:
            self._built_in(symbol.name)
        elif symbol.kind is not Kind.FUNCTION:
            self._values.append(_Value(_place(symbol), VARIABLE_TYPES.get(symbol.kind, object), True))
        elif symbol.is_inline and self._depth < _DEEPEST:
            self._body(symbol)
        elif symbol.effect:
            call = f"f{symbol.number}({_listed(self._pop(symbol.effect.takes))})"
            self._settle()
            results = [self._new_local() for _ in range(symbol.effect.gives)]
            self._emit(f"{_listed(results)} = {call}" if results else call)
            self._values += results
        else:
            self._flush()
            self._emit(f"f{symbol.number}()")

    def _built_in(self, name: str) -> None:
        if name in OPERATIONS:
            self._operate(name)
        elif name in STACK_CALLS:
            self._flush()
            self._emit(STACK_CALLS[name])
        else:
            taken = self._pop(SHUFFLES[name].takes)
            if name != "pop$":
                self._values += taken * 2 if name == "duplicate$" else taken[::-1]
            elif taken[0].type is object:
                self._emit(f"if {taken[0].code} is NOTHING: underflow()")

    def _operate(self, name: str) -> None:
        operation = OPERATIONS[name]
        arguments = self._pop(len(operation.takes))
        code = _operation_code(name, arguments)
        if name == "text.length$" and arguments[0].type is not str:
            self._values.append(self._store(code))
        elif operation.gives:
            self._values.append(self._store(code, operation.gives))
        else:
            self._emit(code)

    def _assign(self, variable: Symbol) -> None:
        (value,) = self._pop(1)
        self._settle()
        place, wanted = _place(variable), VARIABLE_TYPES[variable.kind]
        if place.isalnum():
            self._assigned.add(place)
        tests = [] if value.type is wanted else [f"type({value.code}) is {wanted.__name__}"]
        if wanted is str:
            size = ENTRY_STRING_SIZE if variable.kind is Kind.ENTRY_STRING else GLOBAL_STRING_SIZE
            tests.append(f"len({value.code}) <= {size}")
        if variable.kind is Kind.ENTRY_STRING:
            tests.append(f"{ENTRY_STRING_END!a} not in {value.code}")
        otherwise = f" if {' and '.join(tests)} else fit({value.code}, {variable.number}, {place})"
        self._emit(f"{place} = {value.code}{otherwise if tests else ''}")

    def _condition(self) -> str:
        (value,) = self._pop(1)
        test = f"{value.code} > 0"
        return (
            test
            if value.type is int
            else f"({test} if type({value.code}) is int else no_truth({value.code}))"
        )

    def _branch(self, step: If) -> None:
        effect = effect_of(step)
        self._fetch(effect.takes if effect else 1)
        condition = self._condition()
        if effect:
            self._settle()
        else:
            self._flush()
        lines, before = self._lines, self._values
        self._emit(f"if {condition}:")
        self._depth += 1
        arms = []
        for symbol in (step.then, step.otherwise):
            self._lines, self._values = [], before.copy()
            self._call(symbol)
            if not effect:
                self._flush()
            arms.append((self._lines, self._values))
        (then_lines, then_values), (else_lines, else_values) = arms
        self._values = [
            self._merge(one, other, then_lines, else_lines)
            for one, other in zip(then_values, else_values, strict=True)
        ]
        lines += then_lines or [self._line("pass")]
        self._depth -= 1
        if else_lines:
            lines += self._line("else:"), *else_lines
        self._lines = lines

    def _merge(self, one: _Value, other: _Value, one_lines: list[_Line], other_lines: list[_Line]) -> _Value:
        if one == other:
            return one
        merged = self._new_local(one.type if one.type is other.type else object)
        one_lines.append(self._line(f"{merged.code} = {one.code}"))
        other_lines.append(self._line(f"{merged.code} = {other.code}"))
        return merged

    def _loop(self, step: While) -> None:
        effect = effect_of(step)
        if not effect:
            self._flush()
        carried = [self._store(value.code) for value in self._pop(effect.takes if effect else 0)]
        self._settle()
        below, self._values = self._values, carried.copy()
        self._emit("while True:")
        self._depth += 1
        self._charge(_LOOP_COST + step.test.cost + step.body.cost)
        self._call(step.test)
        condition = self._condition()
        if effect:
            self._settle()
        else:
            self._flush()
        after = below + self._values
        self._emit(f"if not {condition}: break")
        self._call(step.body)
        if not effect:
            self._flush()
        elif carried:
            self._emit(f"{_listed(carried)} = {_listed(self._values)}")
        self._depth -= 1
        self._values = after

    def _charge(self, cost: int) -> None:
        self._emit(f"if (steps := steps - {cost}) < 0: review()")

    def _fetch(self, count: int) -> None:
        """Have at least `count` values in hand."""
        while len(self._values) < count:
            self._values.insert(0, self._store("pop() if stack else NOTHING"))

    def _pop(self, count: int) -> list[_Value]:
        self._fetch(count)
        start = len(self._values) - count
        taken = self._values[start:]
        del self._values[start:]
        return taken

    def _flush(self) -> None:
        if len(self._values) == 1:
            self._emit(f"push({self._values[0].code})")
        elif self._values:
            self._emit(f"stack.extend(({_listed(self._values)}))")
        self._values = []

    def _settle(self) -> None:
        """Read the variables that are in hand, before something can change them."""
        self._values = [
            self._store(value.code, value.type) if value.is_live else value for value in self._values
        ]

    def _store(self, code: str, kind: type = object) -> _Value:
        local = self._new_local(kind)
        self._emit(f"{local.code} = {code}")
        return local

    def _new_local(self, kind: type = object) -> _Value:
        self._locals += 1
        return _Value(f"t{self._locals}", kind)

    def _line(self, code: str) -> _Line:
        return _Line(self._depth, code, self._origin)

    def _emit(self, code: str) -> None:
        self._lines.append(self._line(code))
