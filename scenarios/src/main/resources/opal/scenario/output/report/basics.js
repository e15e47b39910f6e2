'use strict';
/* What every part of the page uses: elements, numbers as text, and the frame of a figure. */

const INK = '#1c2630';
const SOFT_INK = '#5b6873';
const FONT = 'sans-serif';

/** Makes an element. Text only ever becomes a text node. */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** A labelled drop-down list, which reports the index of the option chosen. */
function choice(id, label, options, changed, selected = 0) {
  const select = element('select', {id, onchange: () => changed(select.selectedIndex)},
    ...options.map((text, i) => element('option', {selected: i === selected}, text)));
  return element('label', {className: 'hint'}, label + ' ', select);
}

function brief(value) {
  const size = Math.abs(value);
  if (size >= 1e7 || (size > 0 && size < 1e-3)) return Number(value.toPrecision(3)).toExponential().replace('e+', 'e');
  return value.toLocaleString('en', size >= 100 ? {maximumFractionDigits: 0} : {maximumSignificantDigits: 3});
}

/** A value in as few digits as an axis needs. Under the unit %, it is given as a fraction. */
function briefIn(unit, value) {
  return unit === '%' ? `${brief(100 * value)}%` : `${brief(value)} ${unit}`.trim();
}

/** A link's value, as the terminal writes it. */
function linkValue(unit, value) {
  if (value === null) return '–';
  return unit !== '%' || (value >= 1e-10 && value < 5e-5) ? briefIn(unit, value) : `${(100 * value).toFixed(2)}%`;
}

const ruler = document.createElement('canvas').getContext('2d');

/** The width of text in pixels. */
function textWidth(text, size, weight = 400) {
  ruler.font = `${weight} ${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

/** Text of at most a width. The middle is what is left out, as routes and addresses differ at their ends. */
function shortened(text, width, size, weight = 400) {
  const letters = [...text];
  let short = text;
  for (let kept = Math.min(letters.length - 1, 200); kept > 1 && textWidth(short, size, weight) > width; kept--) {
    short = `${letters.slice(0, Math.ceil(kept / 2)).join('')}…${letters.slice(-Math.floor(kept / 2)).join('')}`;
  }
  return short;
}

/** Adds a captioned frame around a drawing, with a button that saves the SVG element which `picture` gives. */
function addFrame(parent, id, title, picture, ...contents) {
  const save = () => {
    const text = new XMLSerializer().serializeToString(picture());
    element('a', {href: URL.createObjectURL(new Blob([text], {type: 'image/svg+xml'})), download: id + '.svg'}).click();
  };
  const frame = element('figure', {}, element('figcaption', {}, title, element('button', {onclick: save}, 'Save SVG')), ...contents);
  parent.append(frame);
  return frame;
}

/** Calls back whenever the width of an element on the page has changed. */
function onNewWidth(node, changed) {
  let width = node.clientWidth;
  new ResizeObserver(() => requestAnimationFrame(() => {
    if (node.clientWidth > 0 && node.clientWidth !== width) {
      width = node.clientWidth;
      changed();
    }
  })).observe(node);
}
