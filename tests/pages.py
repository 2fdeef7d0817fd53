"""Reading a report back."""

import html
import re


def tables(page):
    """Each table of a page as rows of its cells' text, header first."""
    return [
        [
            [html.unescape(cell) for cell in re.findall("<t[hd][^>]*>(.*?)</t[hd]>", row)]
            for row in re.findall("<tr>(.*?)</tr>", table)
        ]
        for table in re.findall("<table>(.*?)</table>", page, re.S)
    ]
