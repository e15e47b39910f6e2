'use strict';
/* Puts the page together from the data that it carries. */

const OPEN_WARNINGS = 2;

/** The network with its links as objects. Their `rank` is their place in the order of worst first. */
function networkOf(given) {
  const suspects = new Set(given.suspects.slice(0, given.marked));
  const links = given.links.map(([source, target, member, value, low, high, status, floor], index) => ({
    name: `${source} ${given.directed ? '→' : '–'} ${target}${member > 0 ? ` (member ${member})` : ''}`,
    source, target, value, low, high, status, floor: floor ?? null, truth: given.truth[index] ?? null, suspect: suspects.has(index), rank: given.links.length,
    probability: given.faults?.links[index][0] ?? null, lossIfFaulty: given.faults?.links[index][1] ?? null,
    likelyLoss: given.faults?.links[index][2] ?? null,
  }));
  given.worstFirst.forEach((index, rank) => { links[index].rank = rank; });
  const format = value => linkValue(given.unit, value);
  const describe = link => [
    link.name, link.value === null ? link.status : `${given.quantity} ${format(link.value)}`, `${format(link.low)} to ${format(link.high)}`,
    ...(link.floor === null ? [] : [`floor ${format(link.floor)}`]),
    ...(link.probability === null ? [] : [`faulty: ${chance(link.probability)}`]),
  ].join('\n');
  return {...given, links, describe};
}

/** The terminal's lines. A line of prose wraps under its own indent, and a row of a table does not wrap. */
function noteBlock(notes) {
  const lines = notes.join('\n').replace(/^\n+|\n+$/g, '');
  return lines === '' ? '' : element('div', {className: 'notes'}, ...lines.split('\n').map(line => (/\S {2}/.test(line)
    ? element('pre', {}, line)
    : element('p', {className: line === '' ? 'gap' : line.startsWith(' ') ? 'item' : line.endsWith(':') ? 'heading' : ''}, line.trim()))));
}

function warningBlocks(warnings) {
  const blocks = warnings.map(text => element('p', {className: 'warning'}, text));
  return blocks.length <= OPEN_WARNINGS + 1 ? blocks : [
    ...blocks.slice(0, OPEN_WARNINGS),
    element('details', {}, element('summary', {className: 'hint'}, `${blocks.length - OPEN_WARNINGS} more warnings`), ...blocks.slice(OPEN_WARNINGS)),
  ];
}

function buildPage(page, data) {
  const settings = {time: false, log: true};
  const names = [];
  const colourIndex = name => (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  const body = element('div');
  let plots = [];

  function addFigures(parent, figures) {
    const grid = element('div', {className: 'grid'});
    parent.append(grid);
    return figures.map(figure => addPlot(grid, figure, settings, colourIndex));
  }

  function redraw() {
    [...overview, ...plots].forEach(plot => plot.draw());
  }

  function showFigures(figures) {
    if (figures.length === 0) return;
    const controls = [choice('scale', 'Scales', ['logarithmic', 'linear'], index => { settings.log = index === 0; redraw(); })];
    if (figures.some(figure => figure.series[0].points[0][1] !== null)) {
      controls.unshift(choice('against', 'Plot against', ['probes', 'time'], index => { settings.time = index === 1; redraw(); }));
    }
    const banded = figures.some(figure => figure.series.some(series => series.points.some(point => point[3] !== null)));
    body.append(element('div', {className: 'bar'}, ...controls, element('span', {className: 'hint'}, banded ? 'Bands are 95% confidence intervals.' : '')));
    plots = addFigures(body, figures);
  }

  function show(view) {
    plots.forEach(plot => plot.dispose());
    plots = [];
    Object.assign(settings, {time: false, log: true});
    body.replaceChildren(...view.sentences.map(text => element('p', {className: 'answer'}, text)), ...view.tables.map(plainTable));
    if (!view.linksFirst) {
      body.append(noteBlock(view.notes));
      showFigures(view.figures);
      if (view.network) body.append(element('h2', {}, 'Links'));
    }
    if (view.network) {
      const network = networkOf(view.network);
      const above = body.appendChild(element('div'));
      const showOnMap = addMap(body, network, colouringsOf(network));
      above.append(suspectTable(network, showOnMap));
      if (view.linksFirst) body.append(noteBlock(view.notes));
      addLinkTable(body, network, showOnMap);
    }
    if (view.linksFirst) showFigures(view.figures);
    redraw();
  }

  page.append(...warningBlocks(data.warnings), ...data.tables.map(plainTable));
  const overview = addFigures(page, data.overview);
  if (data.views.length > 1) {
    const [heading, title] = data.choice;
    page.append(heading && element('h2', {}, heading),
      choice('point', title, data.views.map(view => view.label), index => show(data.views[index]), data.firstView));
  }
  page.append(body);
  show(data.views[data.firstView]);
}

buildPage(document.getElementById('page'), JSON.parse(document.getElementById('data').textContent));
