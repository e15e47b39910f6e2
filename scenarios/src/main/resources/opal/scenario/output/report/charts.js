'use strict';
/* Figures: from the report's data to ECharts. */

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7a7000'];
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond'];
const PLOT_HEIGHT = 290;
const NARROW_PLOT = 420;
const BAR_ROW = 23;
const LEGEND = {icon: 20, gap: 12, row: 24, size: 12};

/** A tooltip of plain lines. ECharts would read a string as HTML. */
function tooltip(trigger, lines) {
  return {trigger, confine: true, formatter: found => element('div', {}, ...lines(found).map(line => element('div', {}, line)))};
}

/** Adds a figure to the page. Its `draw` reads the settings anew: time on the x-axis or not, and log scales or not. */
function addPlot(parent, figure, settings, colourIndex) {
  const holder = element('div', {className: 'chart', id: 'chart-' + figure.id});
  addFrame(parent, figure.id, figure.title, () => holder.querySelector('svg'), holder,
    ...figure.notes.map(note => element('p', {className: 'hint'}, note)));
  const chart = echarts.init(holder, null, {renderer: 'svg'});
  const draw = () => {
    const width = holder.clientWidth;
    const bars = figure.series[0].style === 'bars';
    const plot = bars ? barPlot(figure, width) : curvePlot(figure, settings, colourIndex);
    if (width < NARROW_PLOT && plot.xAxis.type === 'value') plot.xAxis.splitNumber = 3;
    const names = [...new Set(plot.series.map(series => series.name))];
    const {legend, height} = legendOf(names, width);
    holder.style.height = `${height + (bars ? 44 + BAR_ROW * figure.series[0].points.length : PLOT_HEIGHT)}px`;
    chart.resize();
    chart.setOption({...plot, animation: false, backgroundColor: '#fff', textStyle: {fontFamily: FONT}, legend, grid: {...plot.grid, top: height}}, true);
  };
  onNewWidth(holder, draw);
  return {draw, dispose: () => chart.dispose()};
}

/** The legend, and the height to leave for it. ECharts wraps a legend, but does not move the plot out of its way. */
function legendOf(names, width) {
  const formatter = name => shortened(name, width - 60, LEGEND.size);
  let [rows, used] = [1, 0];
  for (const name of names) {
    const needed = LEGEND.icon + 8 + textWidth(formatter(name), LEGEND.size);
    if (used + needed > width - 10) [rows, used] = [rows + 1, 0];
    used += needed + LEGEND.gap;
  }
  return {
    legend: {top: 4, itemWidth: LEGEND.icon, itemHeight: 9, itemGap: LEGEND.gap, formatter, textStyle: {color: INK, fontSize: LEGEND.size}},
    height: 14 + LEGEND.row * rows,
  };
}

function axis(name, type, values, unit = '') {
  const common = {
    type, name: unit === '' || unit === '%' ? name : `${name} (${unit})`, nameLocation: 'middle', nameGap: 27,
    nameTextStyle: {color: INK}, axisLine: {lineStyle: {color: '#8d99a3'}, show: true},
  };
  if (type === 'category') {
    return {...common, data: [...new Set(values)], axisLabel: {color: INK, hideOverlap: true, formatter: text => shortened(text, 110, 12)}};
  }
  const formatter = value => (unit === '%' ? briefIn(unit, value) : brief(value));
  const scaled = {...common, axisLabel: {color: INK, formatter, hideOverlap: true}, splitLine: {lineStyle: {color: '#edf0f3'}}};
  if (type !== 'log' || values.length === 0) return scaled;
  const min = Math.floor(Math.log10(d3.min(values)));
  return {...scaled, min: 10 ** min, max: 10 ** Math.max(min + 1, Math.ceil(Math.log10(d3.max(values)))), minorTick: {show: true}};
}

/** The band of a series, cut off at the foot of the plot where a log scale cannot show it. */
function band(series, rows, colour, floor) {
  const known = rows.filter(row => row.low !== null && row.high !== null);
  const edge = (api, side) => known.map(row => api.coord([row.x, Math.max(row[side], floor)]));
  return {
    type: 'custom', name: series.name, silent: true, clip: true, tooltip: {show: false}, itemStyle: {color: colour},
    data: known.length > 1 ? [[known[0].x, d3.max(known, row => row.high)]] : [],
    renderItem: (params, api) => ({
      type: 'polygon',
      shape: {points: [...edge(api, 'high'), ...edge(api, 'low').reverse()]},
      style: {fill: colour, opacity: 0.16},
    }),
  };
}

function curve(series, rows, colour, index) {
  const common = {name: series.name, data: rows.map(row => [row.x, row.y]), itemStyle: {color: colour}};
  const symbol = SYMBOLS[index % SYMBOLS.length];
  switch (series.style) {
    case 'points': return {...common, type: 'scatter', symbol, symbolSize: 6, itemStyle: {color: colour, opacity: 0.65}};
    case 'reference': return {...common, type: 'line', symbol: 'none', itemStyle: {opacity: 0}, lineStyle: {color: colour, type: 'dashed', width: 1.3}};
    default: return {...common, type: 'line', symbol, symbolSize: 5, showSymbol: rows.length < 40, lineStyle: {width: 1.8}};
  }
}

function curvePlot(figure, settings, colourIndex) {
  const timed = settings.time && figure.series.every(series => series.points.every(point => point[1] !== null));
  const [lowest, highest] = d3.extent(figure.series.flatMap(series => series.points), point => point[2]);
  const suitsLog = wanted => wanted === 'log' || (lowest > 0 && highest >= 10 * lowest);
  const scale = wanted => (!['log', 'auto'].includes(wanted) ? wanted : settings.log && suitsLog(wanted) ? 'log' : 'value');
  const [xScale, yScale] = [scale(figure.xScale), scale(figure.yScale)];
  // What is below 1e-12 of the largest value is rounding noise, and would stretch a log scale to nothing.
  const least = 1e-12 * d3.max(figure.series, series => d3.max(series.points, point => point[2]));
  const rows = figure.series.map(series => series.points
    .map(([x, time, y, low, high]) => ({x: timed ? time : x, y: yScale === 'log' && !(y > least) ? null : y, low, high}))
    .filter(row => (xScale !== 'log' || row.x > 0) && (yScale !== 'log' || row.y !== null)));
  const yAxis = axis(figure.y, yScale, rows.flat().flatMap(row => [row.y, row.high]).filter(value => value > 0), figure.unit);
  const drawn = figure.series.map((series, i) => {
    const index = series.style === 'reference' ? -1 : colourIndex(series.name);
    const colour = index < 0 ? INK : COLOURS[index % COLOURS.length];
    return rows[i].length === 0 ? [] : [curve(series, rows[i], colour, index), band(series, rows[i], colour, yAxis.min ?? -Infinity)];
  });
  const label = (value, unit) => (typeof value === 'number' ? briefIn(unit, value) : String(value ?? 'unknown'));
  const scattered = figure.series.some(series => series.style === 'points');
  return {
    grid: {left: 70, right: 26, bottom: 44},
    tooltip: tooltip(scattered ? 'item' : 'axis', found => [found].flat()
      .map(each => `${each.seriesName}: ${label(each.value[1], figure.unit)} at ${label(each.value[0], '')}`)),
    xAxis: axis(timed ? 'time (s)' : figure.x, xScale, rows.flat().map(row => row.x)),
    yAxis: {...yAxis, nameGap: 54},
    series: drawn.flat(),
  };
}

/** Bars that lie on their side, so that each has the plot's whole width for its label. A reference is a thin bar below each. */
function barPlot(figure, width) {
  const labels = figure.series[0].points.map(point => point[0]);
  const series = figure.series.map(({name, style, points}) => ({
    name, type: 'bar', barGap: 0, data: points.map((point, i) => [point[2], i]),
    ...(style === 'bars'
      ? {
        barWidth: BAR_ROW - 8, itemStyle: {color: '#b5d7ec'},
        label: {show: true, position: 'insideLeft', color: INK, fontSize: 11, formatter: found => shortened(labels[found.dataIndex], width - 50, 11)},
      }
      : {barWidth: 3, itemStyle: {color: COLOURS[1]}}),
  }));
  return {
    grid: {left: 14, right: 26, bottom: 44},
    tooltip: tooltip('axis', found => [labels[found[0].dataIndex], ...found.map(each => `${each.seriesName}: ${briefIn(figure.unit, each.value[0])}`)]),
    xAxis: axis(figure.y, 'value', [], figure.unit),
    yAxis: {type: 'category', data: labels.map((label, i) => i), inverse: true, axisLabel: {show: false}, axisTick: {show: false}},
    series,
  };
}
