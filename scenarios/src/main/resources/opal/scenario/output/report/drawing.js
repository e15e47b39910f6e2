'use strict';
/* Draws a map's links, nodes and labels as SVG. */

/** Past this many links, those that look alike are drawn as one path, and only suspects keep their tooltips. */
const MOST_SEPARATE_LINKS = 1500;
const MOST_ARROWS = 200;
const MOST_LABELS = 150;
const LABEL_SIZE = 11;

/** A link's curve. Links between the same two nodes bow to different sides, by `gap` pixels from one to the next. */
function curveOf(link, gap) {
  const {from, to} = link;
  const [dx, dy] = [to.px - from.px, to.py - from.py];
  const length = Math.hypot(dx, dy) || 1;
  // A link within a tier arches over the nodes between its ends.
  const arch = from.level !== undefined && from.level === to.level ? Math.sign(dx + dy) * Math.min(40, length / 4) : 0;
  const bow = (2 * link.lane * Math.min(gap, length / 4) - arch) / length;
  const [cx, cy] = [(from.px + to.px) / 2 - bow * dy, (from.py + to.py) / 2 + bow * dx];
  const point = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const at = t => [(1 - t) ** 2 * from.px + 2 * t * (1 - t) * cx + t * t * to.px, (1 - t) ** 2 * from.py + 2 * t * (1 - t) * cy + t * t * to.py];
  return {
    at,
    path: `M${point(from.px, from.py)}${bow === 0 ? 'L' : `Q${point(cx, cy)} `}${point(to.px, to.py)}`,
    arrow(size) {
      const [x, y] = at(0.68);
      const [ux, uy] = [(size * dx) / length, (size * dy) / length];
      return `M${point(x + ux, y + uy)}L${point(x - ux - 0.7 * uy, y - uy + 0.7 * ux)}L${point(x - ux + 0.7 * uy, y - uy - 0.7 * ux)}z`;
    },
  };
}

/** Draws the links, the worst on top, and gives each its `curve`. */
function drawLinks(group, links, colouring, network, area) {
  const thinnest = Math.max(0.5, Math.min(1.4, Math.sqrt(area / links.length) / 42));
  const marked = new Set(links.filter(link => link.suspect).map(link => link.pair));
  for (const link of links) {
    link.stroke = strokeOf(link, colouring, link.suspect ? 1.4 : thinnest);
    link.curve = curveOf(link, marked.has(link.pair) ? 11 : 6 * thinnest);
  }
  const ordered = d3.sort(links, link => link.suspect, link => link.stroke.level);
  const batches = links.length <= MOST_SEPARATE_LINKS ? ordered.map(link => [link])
    : d3.groups(ordered, link => (link.suspect ? link : `${link.stroke.colour} ${link.stroke.dash}`)).map(([, alike]) => alike);
  for (const batch of batches) {
    const [link] = batch;
    const {colour, width, dash} = link.stroke;
    const drawn = group.append('g').attr('class', link.suspect ? 'link suspect' : 'link').attr('fill', 'none');
    const path = batch.map(each => each.curve.path).join('');
    if (link.suspect) drawn.append('path').attr('d', path).attr('stroke', MARK).attr('stroke-width', 11).attr('stroke-linecap', 'round').attr('opacity', 0.12 + 0.2 * (link.probability ?? 1));
    drawn.append('path').attr('class', 'line').attr('d', path).attr('stroke', colour).attr('stroke-width', width).attr('stroke-dasharray', dash);
    if (network.directed && (link.suspect || links.length <= MOST_ARROWS)) {
      drawn.append('path').attr('class', 'arrow').attr('d', link.curve.arrow(2 + 1.2 * width)).attr('fill', colour);
    }
    if (batch.length === 1) drawn.append('title').text(network.describe(link));
  }
}

/** Draws the nodes, and gives each its `radius`. */
function drawNodes(group, nodes) {
  for (const node of nodes) node.radius = node.marked ? 4.5 : Math.max(0.8, Math.min(4.5, node.room / 3));
  const shape = ({px, py, radius, monitor}) => `M${(px - radius).toFixed(1)} ${py.toFixed(1)}` + (monitor
    ? `v${-radius}h${2 * radius}v${2 * radius}h${-2 * radius}z`
    : `a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`);
  const batches = nodes.length <= MOST_SEPARATE_LINKS ? nodes.map(node => [node]) : d3.groups(nodes, node => node.monitor).map(([, alike]) => alike);
  for (const batch of batches) {
    const drawn = group.append('path').attr('class', 'node').attr('d', batch.map(shape).join('')).attr('fill', batch[0].monitor ? INK : ROUTER);
    if (batch.length === 1) drawn.append('title').text(batch[0].name);
  }
  for (const {px, py} of nodes.filter(node => node.faulty)) {
    group.append('circle').attr('class', 'faulty').attr('cx', px).attr('cy', py).attr('r', 8).attr('fill', 'none').attr('stroke', MARK).attr('stroke-width', 2.5);
  }
}

/** The centre of a label of some width on one side of a node. */
function beside({px, py, radius}, side, width) {
  const [dx, dy] = [radius + 3 + width / 2, radius + 8];
  return {right: [px + dx, py], left: [px - dx, py], above: [px, py - dy], higher: [px, py - dy - 13], below: [px, py + dy], lower: [px, py + dy + 13]}[side];
}

/** Where a link's value may stand: on the link, clear of its arrow, or else next to its middle. */
function valuePlaces({curve}) {
  const [x, y] = curve.at(0.5);
  return [...[0.45, 0.3, 0.55].map(curve.at), [x, y - 14], [x, y + 14], [x + 26, y], [x - 26, y]];
}

/**
 * Labels the suspects' ends, then their values, then the other nodes, busiest first.
 * A label takes the first of its places that is free, and is left out if none is.
 */
function drawLabels(group, {nodes, links}, colouring, [width, height], zoomed) {
  const visible = nodes.filter(node => node.px >= 0 && node.px <= width && node.py >= 0 && node.py <= height);
  const taken = [];
  const put = (words, weight, colour, places) => {
    const text = shortened(words, Math.min(190, width / 2.4), LABEL_SIZE, weight);
    const size = textWidth(text, LABEL_SIZE, weight);
    const place = places(size).map(([x, y]) => [Math.max(size / 2, Math.min(width - size / 2, x)), y])
      .find(([x, y]) => y > 6 && y < height - 6 && taken.every(box => Math.abs(box.x - x) >= (box.size + size) / 2 + 2 || Math.abs(box.y - y) >= 13));
    if (!place) return;
    taken.push({x: place[0], y: place[1], size});
    // A value lies on its link, which would show through between the digits.
    if (colour !== INK) group.append('rect').attr('x', place[0] - size / 2).attr('y', place[1] - 4).attr('width', size).attr('height', 8).attr('fill', '#fff');
    group.append('text').attr('class', 'label').attr('x', place[0]).attr('y', place[1] + 4).attr('font-weight', weight).attr('fill', colour).text(text);
  };
  // A label that is pushed in from the frame's edge must not land on its own node.
  const clear = (node, size) => ([x, y]) => y !== node.py || (x >= size / 2 && x <= width - size / 2);
  const name = (node, weight, sides) => put(node.name, weight, INK, size => sides.map(side => beside(node, side, size)).filter(clear(node, size)));
  group.attr('font-size', LABEL_SIZE).attr('text-anchor', 'middle').attr('pointer-events', 'none')
    .attr('stroke', '#fff').attr('stroke-width', 3).attr('stroke-linejoin', 'round').attr('paint-order', 'stroke');
  for (const node of visible.filter(each => each.marked)) name(node, 700, [...node.sides, 'above', 'below', 'right', 'left', 'higher', 'lower']);
  for (const link of links.filter(each => each.suspect || each.central)) {
    put(colouring.text(link), 700, link.suspect ? '#5a2a96' : SOFT_INK, () => valuePlaces(link).filter(([x]) => x >= 0 && x <= width));
  }
  const others = visible.filter(node => !node.marked && (!node.crowded || (zoomed && visible.length <= MOST_LABELS)));
  for (const node of d3.sort(others, each => -each.links.length).slice(0, MOST_LABELS)) name(node, 400, node.sides);
}
