'use strict';
/* The tables: those that the terminal prints too, and the sortable list of links. */

const FIRST_ROWS = 20;
const MORE_ROWS = 500;

/** A cell's contents. A title may wrap after a dot, and a short value only before its margin. */
function wrappable(text, tag) {
  if (tag === 'th') return text.split(/(?<=\.)/).flatMap(part => [part, element('wbr')]);
  return [text.length > 24 ? text : text.replace(/ (?!±|to )/g, '\u00a0')];
}

/** A row of titles and the rows below it. Columns are given by their indices: the numeric, and those that a narrow screen shows only on request. */
function plainTable({id, rows: [titles, ...rows], numeric, minor, hints}) {
  const kind = i => `${numeric.includes(i) ? 'number' : 'words'}${minor.includes(i) ? ' minor' : ''}`;
  const row = (tag, cells) => element('tr', {}, ...cells.flatMap((cell, i) => (titles[i] === '' ? [] : [element(tag, {className: kind(i)}, ...wrappable(cell, tag))])));
  const table = scrolling(element('table', {id}, row('th', titles), ...rows.map(cells => row('td', cells))), minor.length > 0);
  table.append(...hints.map(text => element('p', {className: 'hint'}, text)));
  return table;
}

/** Lets a wide table scroll sideways, and not the page. */
function scrolling(table, hasMinorColumns) {
  const toggle = element('button', {className: 'columns', onclick: () => { toggle.textContent = table.classList.toggle('all') ? 'Fewer columns' : 'All columns'; }}, 'All columns');
  return element('div', {className: 'table'}, element('div', {className: 'scroll'}, table), hasMinorColumns ? toggle : '');
}

function rangeBar(link, largest) {
  const at = value => `${(100 * Math.min(value ?? largest, largest)) / largest}%`;
  const span = element('span', {className: link.value === null ? 'unsure' : ''});
  Object.assign(span.style, {left: at(link.low ?? 0), right: `calc(100% - ${at(link.high)})`});
  const point = element('span', {className: 'point', hidden: link.value === null});
  point.style.left = at(link.value);
  return element('div', {className: 'range'}, span, point);
}

/** A link's name, which shows it on the map when clicked. It wraps between its two ends before it wraps within one. */
function linkButton(link, showOnMap) {
  return element('button', {className: link.suspect ? 'name suspect' : 'name', title: 'Show on the map', onclick: () => showOnMap([link], link.name)},
    element('span', {}, link.name.slice(0, link.source.length + 2)), ' ', element('span', {}, link.name.slice(link.source.length + 3)));
}

function linkColumns(network, showOnMap) {
  const value = key => link => linkValue(network.unit, link[key]).replace(' ', '\u00a0');
  return [
    {title: 'link', key: link => link.name, cell: link => linkButton(link, showOnMap)},
    {title: network.quantity, key: link => (link.status === 'unobserved' ? null : -link.rank), cell: link => (link.status === 'ambiguous' ? '?' : value('value')(link)), numeric: true},
    {title: 'low', key: link => link.low, cell: value('low'), numeric: true},
    {title: 'high', key: link => link.high, cell: value('high'), numeric: true},
    ...(network.links.some(link => link.floor !== null) ? [{title: 'floor', key: link => link.floor, cell: value('floor'), numeric: true}] : []),
    ...(network.faults ? [{title: 'faulty', key: link => link.probability, cell: link => chance(link.probability), numeric: true}] : []),
    ...(network.links.some(link => link.truth !== null) ? [{title: network.truthTitle, key: link => link.truth, cell: value('truth'), numeric: true, minor: true}] : []),
    {title: 'status', key: link => link.status, cell: link => link.status, minor: true},
  ];
}

function addLinkTable(parent, network, showOnMap) {
  const {links} = network;
  const columns = linkColumns(network, showOnMap);
  const kind = column => `${column.numeric ? 'number' : 'words'}${column.minor ? ' minor' : ''}`;
  const isOpenEnded = link => link.high === null || (network.unit === '%' && link.high > 0.99);
  const largest = d3.max(links, link => (link.value === null && isOpenEnded(link) ? link.low : link.high)) || 1;
  const order = {column: columns[network.faults && !network.faults.widespread ? 4 : 1], descending: true};
  const collator = new Intl.Collator('en', {numeric: true});
  const body = element('tbody');
  const filter = element('input', {type: 'search', placeholder: 'Filter by name', ariaLabel: 'Filter links', oninput: fill});
  const more = element('button', {onclick: () => { shown += MORE_ROWS; fill(); }}, 'Show more');
  const count = element('span', {className: 'hint'});
  let shown = FIRST_ROWS;

  const heads = columns.map(column => element('th', {className: kind(column)}, element('button', {
    onclick: () => {
      Object.assign(order, {descending: order.column === column ? !order.descending : Boolean(column.numeric), column});
      fill();
    },
  }, column.title)));

  // Long names wrap, but never to less than a few letters a line.
  heads[0].style.minWidth = `${Math.min(10, 0.6 * d3.max(links, link => link.name.length))}em`;

  function fill() {
    const {key, numeric} = order.column;
    const compare = numeric ? (a, b) => a - b : collator.compare;
    const rows = links.filter(link => link.name.toLowerCase().includes(filter.value.toLowerCase()))
      .sort((a, b) => (key(a) === null) - (key(b) === null) || (order.descending ? -1 : 1) * compare(key(a), key(b)) || a.rank - b.rank);
    heads.forEach((head, i) => { head.ariaSort = columns[i] !== order.column ? null : order.descending ? 'descending' : 'ascending'; });
    body.replaceChildren(...rows.slice(0, shown).map(link => element('tr', {},
      ...columns.map(column => element('td', {className: kind(column)}, column.cell(link))),
      element('td', {className: 'minor'}, rangeBar(link, largest)))));
    count.textContent = `${brief(Math.min(shown, rows.length))} of ${brief(rows.length)} links`;
    more.hidden = shown >= rows.length;
  }

  const head = element('thead', {}, element('tr', {}, ...heads, element('th', {className: 'minor'}, '95% interval')));
  parent.append(
    element('div', {className: 'bar'}, links.length > FIRST_ROWS / 2 ? filter : ''),
    scrolling(element('table', {id: 'links'}, head, body), true),
    element('div', {className: 'bar'}, count, more));
  fill();
}
