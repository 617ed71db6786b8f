// Makes every part follow the case selector.

watchBlocks(document);

const viewers = [["#viewer", "#scene-data", pairViewer], ["#stress", "#stress-data", stressViewer]]
  .map(([place, data, viewer]) => [document.querySelector(place), document.querySelector(data), viewer])
  .filter(([element]) => element)
  .map(([element, data, viewer]) => viewer(element, unpacked(data.textContent)));
const selector = document.querySelector("#case");

function select() {
  const index = selector.selectedIndex, option = selector.options[index];
  for (const block of document.querySelectorAll(".case")) {
    block.classList.toggle("selected", Number(block.dataset.case) === index);
  }
  viewers.forEach(show => show(index, `${option.textContent}: ${option.dataset.mounting}`));
}
selector.addEventListener("change", select);
select();
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach(d => { d.open = true; }));
requestAnimationFrame(() => { document.body.dataset.state = "ready"; });
