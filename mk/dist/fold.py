"""Rewrites functions without the conditions, and the code, that the options settle."""
import re
from collections.abc import Iterator

from layout import COLUMNS
from outline import Item, blanked

# By the name of an option, or of a function whose result is fixed, or by the text of a call.
Flags = dict[str, bool]


def top_level(code: str, start: int = 0) -> Iterator[int]:
    """The places outside brackets, up to and with a bracket that closes an earlier one."""
    depth = 0
    for place in range(start, len(code)):
        if depth == 0:
            yield place
        depth += (code[place] in "([{") - (code[place] in ")]}")
        if depth < 0:
            return


def end_at(code: str, start: int, stops: str) -> int:
    return next(place for place in top_level(code, start) if code[place] in stops + ")]}")


def split(expression: str, operator: str) -> list[str]:
    cuts = [place for place in top_level(expression) if expression.startswith(operator, place)]
    starts = [0, *(cut + len(operator) for cut in cuts)]
    return [expression[start:end].strip() for start, end in zip(starts, [*cuts, None])]


def truth_of(expression: str, flags: Flags) -> bool | None:
    if found := re.fullmatch(r"!(.*)|(?:RARELY)?\((!?\w+)\)", expression):
        inner = truth_of(found[1] or found[2], flags)
        return None if inner is None else inner != bool(found[1])
    callee = re.sub(r"\([\w&, ]*\)$", "()", expression)
    return {**flags, "true": True, "false": False}.get(expression, flags.get(callee))


def folded(expression: str, flags: Flags) -> str:
    """What stands in its brackets has been folded already."""
    if (truth := truth_of(expression, flags)) is not None:
        return str(truth).lower()
    if len(split(expression, "?")) > 1:
        arms, *if_not = split(expression, ":")
        parts = [*split(arms, "?"), " : ".join(if_not)]
        test, if_so, other = (folded(part, flags) for part in parts)
        return {"true": if_so, "false": other}.get(test, f"{test} ? {if_so} : {other}")
    for operator, decisive, neutral in (("||", "true", "false"), ("&&", "false", "true")):
        if len(operands := split(expression, operator)) == 1:
            continue
        kept: list[str] = []
        for operand in (folded(each, flags) for each in operands):
            if operand not in ("true", "false"):
                kept.append(operand)
            elif operand == decisive:
                has_effect = re.search(r"\w\(|[^=!<>]=[^=]|\+\+|--", " ".join(kept))
                kept = [*(kept if has_effect else []), decisive]
                break
        return f" {operator} ".join(kept) or neutral
    return expression


def with_expression(text: str, start: int, end: int, expression: str) -> str:
    """Puts it in place of a stretch of the text, and breaks its line if that is too long."""
    before = text[:start].rpartition("\n")[2]
    if len(before + expression + text[end:].partition("\n")[0]) > COLUMNS:
        gap = r" (?=[?:] )" if " ? " in expression else r"(?<=&&|\|\|) "
        expression = re.sub(gap, "\n" + " " * (len(before) + 4), expression)
    return text[:start] + expression + text[end:]


def with_expressions_folded(text: str, flags: Flags) -> str:
    """From the last to the first, so that the inner ones come before those around them."""
    code = blanked(text)
    starts = [found.end() for found in re.finditer(r"\(|(?:,| =|return)\s+", code)]
    for start in reversed([start for start in starts if start > code.index("{")]):
        end = end_at(blanked(text), start, ",;")
        old = " ".join(text[start:end].split())
        if len(split(old, " = ")) == 1 and (new := folded(old, flags)) != old:
            text = with_expression(text, start, end, new)
    return text


def statement_end(code: str, start: int) -> int:
    opening = re.compile(r"\s*(?:(if|for|while) \(|(\{))?").match(code, start)
    assert opening
    end = end_at(code, opening.end(), "" if opening.lastindex else ";") + 1
    if not opening[1]:
        return end
    end = statement_end(code, end)
    other = re.compile(r"\s*else\b").match(code, end)
    return statement_end(code, other.end()) if other and opening[1] == "if" else end


def with_ifs_folded(text: str) -> str:
    for found in reversed(list(re.finditer(r"^( +)if \((true|false)\)", text, re.M))):
        code, truth = blanked(text), found[2] == "true"
        if not code[:found.start()].rstrip().endswith((";", "{", "}")):
            continue
        middle, end = statement_end(code, found.end()), statement_end(code, found.start())
        arm = text[found.end():middle] if truth else text[middle:end].partition("else")[2]
        arm = re.sub(r"\A \{(.*)\n *\}\Z", r"\1", arm, flags=re.S)
        arm = arm.replace("\n    ", "\n") if arm[:1] == "\n" else f"\n{found[1]}{arm.lstrip()}"
        if re.match(r"\s*return\b", arm):
            end = text.rindex("\n", 0, end_at(code, end, ""))
        text = text[:found.start() - 1] + arm.rstrip() + text[end:]
    return text


def fold(items: list[Item], flags: Flags, follows_calls: bool) -> list[Item]:
    """A callee stands above its callers, so one pass finds each whose result is fixed."""
    flags, done = dict(flags), []
    for item in items:
        while item.is_function and item.text != (
                text := with_ifs_folded(with_expressions_folded(item.text, flags))):
            item = Item(text)
        fixed = re.search(r"\A[^{]*\{\s+return (true|false);\s+\}$", item.code)
        if fixed and follows_calls:
            flags.update({f"{name}()": fixed[1] == "true" for name in item.names})
        done.append(item)
    return done
