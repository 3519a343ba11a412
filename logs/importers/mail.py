"""Takes the texts and attachments out of a saved mail, `.eml`."""

import html
import re

from rules.common.text import decode_damaged

_HEADER = re.compile(rb"(?:From [^\n]*\n)?[!-9;-~]+:")
_MIME = re.compile(rb"(?im)^Content-(?:Type: *(?:multipart|text/html)|Transfer-Encoding: *[bq])")
_MOST_PARTS = 50


def is_encoded(data: bytes) -> bool:
    """Tell whether the data is a mail that needs unpacking. One in plain text does not."""
    headers = re.split(rb"\r?\n\r?\n", data[:200_000], maxsplit=1)[0]
    return bool(_HEADER.match(headers) and _MIME.search(headers))


def parts(data: bytes) -> list[bytes]:
    """Return a mail's parts, the likeliest log first: attachments, plain text, then HTML."""
    from email import message_from_bytes

    if data.count(b"\n--") > 20 * _MOST_PARTS:
        return []
    try:
        found = list(message_from_bytes(data).walk())[:_MOST_PARTS]
    except RecursionError:
        return []
    ranked = []
    for part in found:
        content = part.get_payload(decode=True)
        if not isinstance(content, bytes):
            continue
        if part.get_content_type() == "text/html":
            ranked.append((2, _without_markup(decode_damaged(content)[0]).encode()))
        else:
            ranked.append((0 if part.get_content_disposition() == "attachment" else 1, content))
    return [content for _rank, content in sorted(ranked, key=lambda pair: pair[0])]


def _without_markup(page: str) -> str:
    page = re.sub(r"(?i)<(?:br|/p|/div|/tr)\b[^<>]*>\n?", "\n", page)
    page = re.sub(r"(?i)</t[dh]>", "\t", page)
    return html.unescape(re.sub("<[^<>]*>", "", page))
