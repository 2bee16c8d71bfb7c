"""The templates of the printed pages, and the pupils' handout."""

import jinja2
import segno

TEMPLATES = jinja2.Environment(loader=jinja2.PackageLoader("seacall_host.web"), autoescape=True)


def handout(links: dict[str, str]) -> str:
    """Return a slip for each pupil, with a QR code: no one could type such a link on a phone."""
    slips = [
        (name, link, segno.make_qr(link).svg_inline(omitsize=True)) for name, link in links.items()
    ]
    return TEMPLATES.get_template("handout.html").render(slips=slips)
