"""Draws the ratios to a peer as an SVG dot plot."""

from html import escape

COLORS = ["#2b50c8", "#d1650b", "#11804b", "#8f3fbf"]


def dot_plot(peer: str, tasks: list[str], rows: dict[str, list[float]]) -> str:
    left, width, top, step = 260, 440, 50, 24
    largest, bottom = max(1.0, *(max(ratios) for ratios in rows.values())), top + step * len(rows)

    def x(ratio: float) -> str:
        return f"{left + width * ratio / largest:.1f}"

    parts = ['<rect width="100%" height="100%" fill="#fff"/>']
    for tick in (0, 0.25, 0.5, 0.75, 1):
        parts.append(f'<path d="M{x(tick)} {top - 14}V{bottom - 8}" stroke="#ccc"/>')
        parts.append(f'<text x="{x(tick)}" y="{bottom + 8}" text-anchor="middle">{tick}</text>')
    caption = f"polycert’s time over {escape(peer)}’s, on one thread"
    parts.append(f'<text x="{left + width / 2}" y="{bottom + 28}" text-anchor="middle">{caption}</text>')
    for index, (task, color) in enumerate(zip(tasks, COLORS, strict=True)):
        parts.append(f'<text x="{left + 110 * index}" y="20" fill="{color}">● {task}</text>')
    for index, (label, ratios) in enumerate(rows.items()):
        y = top + step * index
        parts.append(f'<text x="{left - 12}" y="{y + 4}" text-anchor="end">{label}</text>')
        for ratio, color in zip(ratios, COLORS, strict=True):
            parts.append(f'<circle cx="{x(ratio)}" cy="{y}" r="5" fill="{color}" opacity=".8"/>')
    frame = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 730 {bottom + 40}" font-family="sans-serif"'
    return "\n".join([f'<svg {frame} font-size="12">', *parts, "</svg>", ""])
