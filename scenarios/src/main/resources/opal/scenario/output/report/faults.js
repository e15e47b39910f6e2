'use strict';
/* Which links are faulty: the list of suspects, and the map's colours by probability. */

const FIRST_SUSPECTS = 10;
/** From healthy to faulty. The hue is not that of loss, so that the two are not taken for each other. */
const DOUBT = ['#cdd6dd', '#bdb0dc', '#9c78d2', '#7440b4', '#3d1470'];

/** A probability as the terminal writes it, which never reads as certain. */
function chance(probability) {
  return probability === null ? '–' : probability > 0.99 ? '>99%' : probability < 0.01 ? '<1%' : `${Math.round(100 * probability)}%`;
}

/** The ways to colour a map, the first to open with. Where estimates are only ranges, the likely loss says more. */
function colouringsOf(network) {
  const plain = byEstimate(network);
  if (!network.faults) return [plain];
  // A suspect that may well be healthy is labelled with its chance, and not with a loss.
  const ifSure = text => link => (!link.suspect || link.probability >= 0.95 ? text(link) : `${chance(link.probability)} likely`);
  const estimate = {...plain, text: network.faults.suspects.length > 0 ? ifSure(plain.text) : plain.text};
  const dash = link => (link.probability === null ? DOTTED : null);
  const likely = {
    ...estimate, dash, title: `likely ${network.quantity}`,
    level: link => (link.likelyLoss === null ? null : estimate.level({value: link.likelyLoss})),
    text: ifSure(link => linkValue('%', link.likelyLoss)),
  };
  const probability = {
    dash, title: 'chance of fault', colours: DOUBT, ticks: ['0', '25%', '50%', '75%', '100%'],
    level: link => link.probability, text: link => `${chance(link.probability)} likely`,
  };
  const probed = network.links.filter(link => link.probability !== null);
  const ranges = probed.filter(link => link.value === null).length;
  const likelyFirst = ranges === probed.length || (ranges > 0 && network.faults.suspects.length > 0);
  return likelyFirst ? [likely, probability, estimate] : [estimate, likely, probability];
}

/** The rows of one suspect: a link, a switch, or a group followed by the links that compete in it and what tells them apart. */
function suspectRows({links: indices, probability, node, separator}, network, showOnMap) {
  const links = indices.map(index => network.links[index]);
  const row = (className, what, likelihood, loss) => element('tr', {className},
    element('td', {className: 'words'}, ...what), element('td', {className: 'number'}, chance(likelihood)), element('td', {className: 'number'}, loss));
  const loss = link => linkValue(network.unit, link.lossIfFaulty);
  const linkRow = (className, link) => row(className, [linkButton(link, showOnMap)], link.probability, loss(link));
  const button = text => element('button', {className: 'name suspect', title: 'Show on the map', onclick: () => showOnMap(links, text)}, text);
  if (node !== '') {
    const ends = [d3.least(links, link => link.lossIfFaulty), d3.greatest(links, link => link.lossIfFaulty)].map(loss);
    return [row('fault', [button(`The switch ${node}`), ` on ${links.length} links`], probability, [...new Set(ends)].join(' to '))];
  }
  if (links.length === 1) return [linkRow('fault', links[0])];
  const advice = separator === '' ? 'No known route tells them apart.' : `To tell them apart, probe ${separator}.`;
  return [
    row('fault', [button(`At least one of ${links.length} links`)], probability, ''),
    ...links.map(link => linkRow('member', link)),
    element('tr', {className: 'member'}, element('td', {className: 'hint', colSpan: 3}, advice)),
  ];
}

/** The table of suspects, if there are any. */
function suspectTable(network, showOnMap) {
  const suspects = network.faults?.suspects ?? [];
  if (suspects.length === 0) return '';
  const {threshold, unsettled} = network.faults;
  const doubt = unsettled === 0 ? '' : ` ${brief(unsettled)} ${unsettled === 1 ? 'link is' : 'links are'} still in doubt, and more probes could change the answer.`;
  const body = element('tbody');
  const fill = count => body.replaceChildren(...suspects.slice(0, count).flatMap(suspect => suspectRows(suspect, network, showOnMap)));
  const more = element('button', {hidden: suspects.length <= FIRST_SUSPECTS, onclick: () => { fill(suspects.length); more.hidden = true; }}, `Show all ${brief(suspects.length)}`);
  const head = element('tr', {}, element('th', {className: 'names'}, 'suspect'), ...['probability', `${network.quantity} if faulty`].map(title => element('th', {className: 'number'}, title)));
  fill(FIRST_SUSPECTS);
  return element('div', {},
    scrolling(element('table', {id: 'suspects'}, element('thead', {}, head), body), false),
    element('div', {className: 'bar'}, more, element('span', {className: 'hint'}, `A link is faulty if it loses more than ${briefIn('%', threshold)}.${doubt}`)));
}
