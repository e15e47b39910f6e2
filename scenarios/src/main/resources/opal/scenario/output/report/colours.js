'use strict';
/* How a map shows a link's value, and the legend that says so. */

/** From little to much. Lightness falls throughout, so the order shows without colour vision. */
const HEAT = ['#cdd6dd', '#d9c58f', '#f0a030', '#d3420f', '#4a0d1c'];
const UNSURE = '#7fb0d1';
const MARK = '#8a4fd0';
const ROUTER = '#8d99a3';
const DASHED = '5 3';
const DOTTED = '1 3';

/**
 * A colouring gives each link a `level` from 0 to 1, or null where nothing is known, and a `dash`.
 * This one is by the estimate, with a colour for each power of ten, so that a colour means the same in every report.
 */
function byEstimate(network) {
  const scale = d3.scaleLog([network.scaleTop / 10 ** (HEAT.length - 1), network.scaleTop], [0, 1]).clamp(true);
  return {
    title: network.unit === '%' || network.unit === '' ? network.quantity : `${network.quantity} (${network.unit})`,
    colours: HEAT,
    ticks: HEAT.map((colour, i) => (i === 0 ? '≤' : '') + briefIn(network.unit === '%' ? '%' : '', scale.invert(i / (HEAT.length - 1)))),
    level: link => (link.value !== null ? scale(Math.max(link.value, Number.MIN_VALUE)) : link.low > scale.domain()[0] ? scale(link.low) : null),
    dash: link => ({ambiguous: DASHED, unobserved: DOTTED})[link.status] ?? null,
    text: link => (link.value === null ? `${linkValue(network.unit, link.low)} to ${linkValue(network.unit, link.high)}` : linkValue(network.unit, link.value)),
  };
}

/** The colour, width and dashes of a link. Levels are rounded, so that links which look alike can share one path. */
function strokeOf(link, colouring, thinnest) {
  const level = colouring.level(link);
  const rounded = Math.round(40 * level) / 40;
  return {
    level: level ?? -1,
    colour: level === null ? UNSURE : d3.piecewise(d3.interpolateRgb, colouring.colours)(rounded),
    width: thinnest + (link.suspect ? 2.6 : 1.3 * thinnest) * rounded ** 2,
    dash: colouring.dash(link),
  };
}

/** Draws the legend for what is on the map, wrapped to a width, and returns its height. */
function drawLegend(group, {nodes, links}, colouring, width) {
  const text = (parent, x, y, words) => parent.append('text').attr('x', x).attr('y', y).attr('font-size', 11).attr('fill', INK).text(words);
  const line = (colour, thickness, dash) => key => key.append('path').attr('d', 'M0 8h18').attr('stroke', colour).attr('stroke-width', thickness).attr('stroke-dasharray', dash);
  const dot = (radius, fill, stroke) => key => key.append('circle').attr('cx', 11).attr('cy', 8).attr('r', radius).attr('fill', fill).attr('stroke', stroke).attr('stroke-width', 2);
  const keys = [
    ['suspect', links.some(link => link.suspect), key => line(MARK, 10, null)(key).attr('opacity', 0.3)],
    ['faulty switch', nodes.some(node => node.faulty), dot(6, 'none', MARK)],
    ['monitor', nodes.some(node => node.monitor), key => key.append('path').attr('d', 'M7 4h8v8h-8z').attr('fill', INK)],
    ['router', nodes.some(node => !node.monitor), dot(4, ROUTER, null)],
    ['only a range: coloured by its low end', links.some(link => colouring.dash(link) === DASHED), line(UNSURE, 1.5, DASHED)],
    ['not probed', links.some(link => colouring.dash(link) === DOTTED), line(UNSURE, 1.5, DOTTED)],
  ].filter(([, shown]) => shown);
  const title = shortened(colouring.title, width - 250, 11);
  const [start, length] = [textWidth(title, 11) + 14, 200];
  const gradient = group.append('linearGradient').attr('id', 'heat');
  colouring.colours.forEach((colour, i, colours) => gradient.append('stop').attr('offset', i / (colours.length - 1)).attr('stop-color', colour));
  text(group, 0, 12, title);
  group.append('rect').attr('x', start).attr('y', 4).attr('width', length).attr('height', 8).attr('fill', 'url(#heat)');
  colouring.ticks.forEach((tick, i, ticks) => text(group, start + (length * i) / (ticks.length - 1), 26, tick).attr('text-anchor', 'middle').attr('fill', SOFT_INK));
  let [x, y] = [start + length + 36, 0];
  for (const [words, , icon] of keys) {
    const needed = 23 + textWidth(words, 11);
    if (x + needed > width) [x, y] = [0, y === 0 ? 34 : y + 18];
    const key = group.append('g').attr('transform', `translate(${x} ${y})`);
    icon(key);
    text(key, 23, 12, words);
    x += needed + 12;
  }
  return Math.max(32, y + 20);
}
