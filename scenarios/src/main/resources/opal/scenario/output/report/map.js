'use strict';
/* The map of the network: which part of it is shown, and its controls. */

/** A network with more pairs of linked nodes than this opens on its suspects. Tiers stay readable for longer. */
const LARGE_NETWORK = 200;
const LARGE_FABRIC = 500;
/** How many links a close view is of, and how many neighbours it shows of each of their ends, on a wide screen. */
const CLOSE_LINKS = 8;
const CLOSE_NEIGHBOURS = 4;

/** Joins the links to their nodes, and gives each a `lane` among those between the same two nodes. */
function graphOf(network) {
  const monitors = new Set(network.monitors);
  const faulty = new Set(network.faults?.suspects.map(suspect => suspect.node));
  const nodes = new Map();
  const node = name => nodes.get(name)
    ?? nodes.set(name, {name, id: nodes.size, monitor: monitors.has(name), faulty: faulty.has(name), links: []}).get(name);
  for (const link of network.links) {
    Object.assign(link, {from: node(link.source), to: node(link.target)});
    link.pair = d3.sort([link.from.id, link.to.id]).join();
    [link.from, link.to].forEach(end => end.links.push(link));
  }
  const pairs = d3.group(network.links, link => link.pair);
  for (const parallel of pairs.values()) {
    const side = link => (link.from.id < link.to.id ? 1 : -1);
    d3.sort(parallel, side).forEach((link, i) => { link.lane = side(link) * (i - (parallel.length - 1) / 2); });
  }
  return {nodes: [...nodes.values()], links: network.links, pairs};
}

/** Some links, with the links to the worst few neighbours of their ends. Nodes are copied, so that the whole map keeps its layout. */
function neighbourhood(graph, centre, neighbours, worstFirst) {
  const pairs = new Set(centre.map(link => link.pair));
  const ends = new Set(centre.flatMap(link => [link.from, link.to]));
  for (const end of ends) {
    const others = worstFirst(end.links).filter(link => !pairs.has(link.pair) && !(ends.has(link.from) && ends.has(link.to)));
    [...new Set(others.map(link => link.pair))].slice(0, neighbours).forEach(pair => pairs.add(pair));
    end.links.filter(link => ends.has(link.from) && ends.has(link.to)).forEach(link => pairs.add(link.pair));
  }
  const copies = new Map();
  const copy = node => copies.get(node) ?? copies.set(node, {...node, marked: ends.has(node)}).get(node);
  const links = [...pairs].flatMap(pair => graph.pairs.get(pair)).map(link => ({...link, central: centre.includes(link), from: copy(link.from), to: copy(link.to)}));
  return {nodes: [...copies.values()], links};
}

/** Adds the map to the page, and returns a function that shows the neighbourhood of some links on it, under their name. */
function addMap(parent, network, colourings) {
  const graph = graphOf(network);
  graph.nodes.forEach(node => { node.marked = node.faulty || node.links.some(link => link.suspect); });
  const holder = element('div', {id: 'map'});
  const controls = element('div', {className: 'bar'});
  const hint = element('p', {className: 'hint'});
  const frame = addFrame(parent, 'map', network.caption, () => holder.querySelector('svg'), controls, holder, hint);
  const worstFirst = links => d3.sort(links, link => -(colourings[0].level(link) ?? -1), link => link.rank);
  const suspects = d3.sort(network.suspects.map(index => graph.links[index]), link => -(link.probability ?? 0));
  const centre = suspects.length > 0 ? suspects : worstFirst(graph.links);
  const laidOut = part => ({...part, layout: network.tiers.length > 0 ? tierLayout(part.nodes, network.tiers) : forceLayout(part.nodes, part.links)});
  let [shown, whole, colouring] = [null, null, colourings[0]];

  const zoom = d3.zoom().scaleExtent([1, 64]).on('zoom', () => draw())
    .filter(event => (event.type === 'wheel' ? event.ctrlKey : d3.zoomTransform(holder).k > 1));
  d3.select(holder).call(zoom);

  function draw() {
    const width = holder.clientWidth;
    const height = Math.round(shown.layout.height(width));
    const transform = d3.zoomTransform(holder);
    zoom.extent([[0, 0], [width, height]]).translateExtent([[0, 0], [width, height]]);
    shown.layout.place(width, height);
    for (const node of shown.nodes) {
      [node.px, node.py] = transform.apply([node.px, node.py]);
      node.room *= transform.k;
    }
    const svg = d3.create('svg').attr('width', width).attr('font-family', FONT).attr('role', 'img').attr('aria-label', network.caption);
    svg.append('rect').attr('width', '100%').attr('height', '100%').attr('fill', '#fff');
    const plot = svg.append('svg').attr('width', width).attr('height', height);
    drawLinks(plot.append('g'), shown.links, colouring, network, width * height * transform.k ** 2);
    drawNodes(plot.append('g'), shown.nodes);
    drawLabels(plot.append('g'), shown, colouring, [width, height], transform.k > 1);
    const legend = svg.append('g').attr('class', 'legend').attr('transform', `translate(0 ${height + 6})`);
    svg.attr('height', height + 6 + drawLegend(legend, shown, colouring, width));
    holder.replaceChildren(svg.node());
  }

  /** Improves a layout in short bursts, so that the page stays responsive, and draws it as it goes. */
  function settle(view, drawnAt) {
    if (view !== shown || !holder.isConnected) return;
    view.layout.step(40);
    const due = view.layout.settled() || performance.now() - drawnAt > 500;
    if (due) draw();
    frame.ariaBusy = String(!view.layout.settled());
    if (!view.layout.settled()) setTimeout(settle, 0, view, due ? performance.now() : drawnAt);
  }

  function show(view, words) {
    shown = view;
    hint.textContent = words;
    zoom.transform(d3.select(holder), d3.zoomIdentity);
    frame.ariaBusy = String(view.layout.settled?.() === false);
    if (frame.ariaBusy === 'true') setTimeout(settle, 0, view, performance.now());
  }

  function showClose(links, words, neighbours) {
    const view = laidOut(neighbourhood(graph, links, neighbours, worstFirst));
    show(view, `${words}, and up to ${neighbours} neighbours of each end: ${brief(view.links.length)} of ${brief(graph.links.length)} links.`);
  }

  function showPart(index) {
    if (index === 1) {
      whole ??= laidOut(graph);
      show(whole, '');
      return;
    }
    const share = holder.clientWidth < NARROW_MAP ? 0.5 : 1;
    const links = centre.slice(0, share * CLOSE_LINKS);
    const words = suspects.length === 0 ? 'No link is a suspect. These have the highest estimates'
      : links.length < suspects.length ? `The first ${links.length} of ${suspects.length} suspects` : suspects.length === 1 ? 'The suspect' : 'The suspects';
    showClose(links, words, links.length <= 2 ? 2 * share * CLOSE_NEIGHBOURS : share * CLOSE_NEIGHBOURS);
  }

  const fabric = network.tiers.length > 0;
  const large = graph.pairs.size > (fabric ? LARGE_FABRIC : LARGE_NETWORK) && (suspects.length > 0 || !fabric);
  const part = choice('part', 'Show', [suspects.length > 0 ? 'the suspects' : 'the highest estimates', 'the whole network'], showPart, large ? 0 : 1);
  const zoomButton = (text, ariaLabel, factor) => element('button', {ariaLabel, onclick: () => zoom.scaleBy(d3.select(holder), factor)}, text);
  controls.append(part, element('span', {}, zoomButton('+', 'Zoom in', 2), ' ', zoomButton('−', 'Zoom out', 0.5)));
  if (colourings.length > 1) {
    controls.append(choice('colour', 'Colour by', colourings.map(each => each.title), index => { colouring = colourings[index]; draw(); }));
  }
  showPart(large ? 0 : 1);
  onNewWidth(holder, draw);
  return (links, name) => {
    part.querySelector('select').selectedIndex = -1;
    showClose(links, name, links.length <= 2 ? 2 * CLOSE_NEIGHBOURS : 2);
    frame.scrollIntoView();
  };
}
