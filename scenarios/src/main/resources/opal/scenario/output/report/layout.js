'use strict';
/* Where a map's nodes lie: in tiers for a fabric, and otherwise where d3-force settles them. */

/** Up to this many links, forces settle before anything is drawn. */
const SETTLED_AT_ONCE = 200;
const NARROW_MAP = 600;
const TIER_LABEL_SIZE = 11;

/**
 * A layout has `height(width)`, and `place(width, height)`, which gives each node its `px` and `py`.
 * In tiers it also gives a node the `sides` that its label may take, which are none where the tier is too crowded for labels.
 */
function tierLayout(nodes, tierNames) {
  const byName = new Map(nodes.map(node => [node.name, node]));
  const tiers = tierNames.map(names => names.filter(name => byName.has(name)).map(name => byName.get(name))).filter(tier => tier.length > 0);
  const rows = d3.max(tiers, tier => (tier.length <= 40 ? tier.length : 20));
  const labelWidth = tier => Math.min(130, d3.max(tier, node => textWidth(node.name, TIER_LABEL_SIZE))) + 4;
  return {
    height: width => (width < NARROW_MAP ? Math.max(240, 19 * rows) : 60 + 125 * (tiers.length - 1)),
    place(width, height) {
      // On a narrow screen the tiers are columns, as the page has more height to give than width.
      const columns = width < NARROW_MAP;
      const across = columns
        ? d3.scalePoint(d3.range(tiers.length), [width - Math.min(80, labelWidth(tiers[0])) - 12, Math.min(80, labelWidth(tiers.at(-1))) + 12])
        : d3.scalePoint(d3.range(tiers.length), [height - 34, 30]);
      tiers.forEach((tier, level) => {
        const step = ((columns ? height : width) - 16) / tier.length;
        const sides = labelSides(columns, level, tiers.length, step);
        const staggered = !columns && step < labelWidth(tier);
        const fits = columns ? step >= 13 : 2 * step >= labelWidth(tier);
        tier.forEach((node, i) => {
          const along = 8 + step * (i + 0.5);
          [node.px, node.py] = columns ? [across(level), along] : [along, across(level)];
          Object.assign(node, {level, room: step, crowded: !fits, sides: staggered && i % 2 === 1 ? [...sides].reverse() : sides});
        });
      });
    },
  };
}

/** The outer tiers have their labels outside, where no link runs. */
function labelSides(columns, level, levels, step) {
  if (columns) return level === levels - 1 ? ['left', 'right'] : level === 0 || step < 32 ? ['right', 'left'] : ['above', 'below'];
  return level === 0 ? ['below', 'lower'] : level === levels - 1 ? ['above', 'higher'] : ['above', 'below'];
}

/** A first layout that takes no time: a breadth-first tree from the busiest node, drawn in rings. */
function placeInRings(nodes, links) {
  const neighbours = new Map(nodes.map(node => [node, []]));
  for (const {from, to} of links) {
    neighbours.get(from).push(to);
    neighbours.get(to).push(from);
  }
  const children = new Map([[null, []]]);
  for (const start of d3.sort(nodes, node => -neighbours.get(node).length)) {
    if (children.has(start)) continue;
    children.get(null).push(start);
    children.set(start, []);
    const queue = [start];
    for (const node of queue) {
      for (const next of neighbours.get(node)) {
        if (children.has(next)) continue;
        children.get(node).push(next);
        children.set(next, []);
        queue.push(next);
      }
    }
  }
  const roots = children.get(null);
  const tree = d3.hierarchy(roots.length === 1 ? roots[0] : null, node => children.get(node));
  d3.tree().size([2 * Math.PI, 25 * Math.sqrt(nodes.length)])(tree);
  for (const {data, x, y} of tree.descendants()) {
    if (data) Object.assign(data, {x: y * Math.cos(x), y: y * Math.sin(x)});
  }
}

/** Orders each node's `sides` so that the first is the one farthest from its links. */
function chooseLabelSides(nodes, links) {
  const blocked = new Map(nodes.map(node => [node, {right: -1, left: -1, above: -1, below: -1}]));
  for (const [node, other] of links.flatMap(({from, to}) => [[from, to], [to, from]])) {
    const angle = Math.atan2(other.py - node.py, other.px - node.px);
    const cosines = {right: Math.cos(angle), left: -Math.cos(angle), above: -Math.sin(angle), below: Math.sin(angle)};
    const sides = blocked.get(node);
    Object.keys(sides).forEach(side => { sides[side] = Math.max(sides[side], cosines[side]); });
  }
  blocked.forEach((sides, node) => { node.sides = d3.sort(Object.keys(sides), side => sides[side]); });
}

/** A layout by forces. A large one starts in rings, and `step` improves it for some milliseconds until it is `settled`. */
function forceLayout(nodes, links) {
  const pairs = [...new Map(links.map(link => [link.pair, link])).values()];
  const large = pairs.length > 1000;
  placeInRings(nodes, pairs);
  const forces = d3.forceSimulation(nodes).stop()
    .alphaDecay(large ? 0.08 : 0.02)
    .force('link', d3.forceLink(pairs.map(link => ({source: link.from, target: link.to}))).distance(40))
    .force('charge', d3.forceManyBody().strength(-160).theta(large ? 1.5 : 0.9))
    .force('x', d3.forceX().strength(0.02))
    .force('y', d3.forceY().strength(0.06));
  const layout = {
    settled: () => forces.alpha() <= forces.alphaMin(),
    step(milliseconds) {
      const until = performance.now() + milliseconds;
      while (!layout.settled() && performance.now() < until) forces.tick();
    },
    height(width) {
      const usual = Math.min(width < NARROW_MAP ? 520 : 580, 110 + 75 * Math.sqrt(nodes.length - 1));
      const [short, long] = d3.sort(['x', 'y'].map(key => d3.max(nodes, node => node[key]) - d3.min(nodes, node => node[key])));
      // A few nodes in a row, as on one route, need little height.
      return nodes.length <= width / 80 ? Math.min(usual, 110 + (width * short) / long) : usual;
    },
    place(width, height) {
      const spans = ['x', 'y'].map(key => d3.extent(nodes, node => node[key]));
      const sizes = spans.map(([low, high]) => high - low + 1e-6);
      // The layout's long side goes along the frame's, and neither is stretched by more than twice the other.
      const [first, second] = (sizes[0] > sizes[1]) === (width > height) ? [0, 1] : [1, 0];
      const scales = [(width - (width < NARROW_MAP ? 60 : 160)) / sizes[first], (height - 50) / sizes[second]];
      const at = (node, side, scale) => ([node.x, node.y][side] - d3.mean(spans[side])) * Math.min(scale, 2 * d3.min(scales), 8);
      for (const node of nodes) {
        Object.assign(node, {
          px: width / 2 + at(node, first, scales[0]), py: height / 2 + at(node, second, scales[1]),
          room: Math.sqrt((width * height) / nodes.length) / 4, crowded: nodes.length > 80,
        });
      }
      chooseLabelSides(nodes, pairs);
    },
  };
  if (pairs.length <= SETTLED_AT_ONCE) layout.step(Infinity);
  return layout;
}
