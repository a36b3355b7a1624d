"""report.xml, in JUnit's format. An undecided claim is an error, since a skip would count as a success."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from verification.report.formats import outline
from verification.report.formats.printable import printable
from verification.report.formats.text import explanation, unrefuted_changes
from verification.report.record import Record, versions

SIGNATURE = '<testsuites name="sandpile-lcft"'

_ELEMENTS = {"fail": "failure", "undecided": "error"}


def junit(report: Record) -> str:
    root = Element("testsuites", name="sandpile-lcft")
    for section, results in outline.sections(report).items():
        suite = _suite(root, section, report)
        for result in results:
            case = _add(suite, "testcase", name=result.id, classname=section, time=f"{result.seconds:.3f}")
            stated = {"scope": result.scope, "scope_detail": result.scope_detail}
            _properties(case, stated | {"assumptions": "; ".join(result.assumptions)})
            text = "" if result.verdict == "pass" else f"{explanation(result)}\n{result.command}"
            if result.verdict in _ELEMENTS:
                _add(case, _ELEMENTS[result.verdict], text, type=result.verdict, message=result.reason)
            elif result.verdict == "erratum":
                _add(case, "system-out", text)
    if (test := report.self_test) is not None:
        suite = _suite(root, "Self-test", report)
        case = _add(suite, "testcase", name="no change survives", classname="Self-test", time="0")
        if test:
            _add(case, "system-out", str(test))
        else:
            _add(case, "failure", unrefuted_changes(test), type="fail", message=str(test))
    for group in (root, *root):
        for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            group.set(attribute, str(len([*group.iter(tag)])))
        group.set("time", f"{sum(float(case.attrib['time']) for case in group.iter('testcase')):.3f}")
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _suite(root: Element, name: str, report: Record) -> Element:
    suite = _add(root, "testsuite", name=name, skipped="0")
    _properties(suite, {"seed": str(report.options.seed), **versions()})
    return suite


def _properties(parent: Element, values: dict[str, str]) -> None:
    properties = _add(parent, "properties")
    for name, value in values.items():
        if value:
            _add(properties, "property", name=name, value=value)


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    element = SubElement(parent, tag, {key: printable(value) for key, value in attributes.items()})
    element.text = printable(text)
    return element
