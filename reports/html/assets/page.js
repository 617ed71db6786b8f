// Draws the charts, and makes every part follow the case selector.

const CHART_OPTIONS = {
  displaylogo: false,
  showTips: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
  toImageButtonOptions: { scale: 2 },
};

function drawChart(element) {
  const { data, layout } = JSON.parse(element.nextElementSibling.textContent);
  layout.font.family = getComputedStyle(element).fontFamily;
  layout.width = element.drawnWidth = element.clientWidth;
  return Plotly.newPlot(element, data, layout, CHART_OPTIONS).then(() => {
    // Lets a chart scale to the paper when it is printed.
    const box = `0 0 ${layout.width} ${layout.height}`;
    element.querySelectorAll(".main-svg").forEach(svg => svg.setAttribute("viewBox", box));
  });
}

const chartsDue = () => [...document.querySelectorAll(".chart")]
  .filter(element => element.clientWidth && element.clientWidth !== element.drawnWidth);

// One at a time, so that the page answers meanwhile.
function drawCharts() {
  const [next] = chartsDue();
  document.body.dataset.state = next ? "drawing" : "ready";
  if (next) drawChart(next).finally(() => setTimeout(drawCharts));
}

function start() {
  const viewers = [["#viewer", "#scene-data", pairViewer], ["#stress", "#stress-data", stressViewer]]
    .map(([place, data, viewer]) => [document.querySelector(place), document.querySelector(data), viewer])
    .filter(([element]) => element)
    .map(([element, data, viewer]) => viewer(element, embedded(data)));
  const selector = document.querySelector("#case");

  function select() {
    const index = selector.selectedIndex, option = selector.options[index];
    for (const block of document.querySelectorAll(".case")) {
      block.classList.toggle("selected", Number(block.dataset.case) === index);
    }
    viewers.forEach(show => show(index, `${option.textContent}: ${option.dataset.mounting}`));
    document.body.dataset.state = "drawing";
    requestAnimationFrame(() => setTimeout(drawCharts));
  }
  selector.addEventListener("change", select);
  select();

  let resizing;
  addEventListener("resize", () => { clearTimeout(resizing); resizing = setTimeout(drawCharts, 200); });
  addEventListener("beforeprint", () => {
    document.querySelectorAll("details").forEach(details => { details.open = true; });
    chartsDue().filter(element => !element.drawnWidth).forEach(drawChart);
  });
}

start();
