// Draws each chart from the JSON beside it, and keeps it to the size of its box on screen and on paper.
"use strict";

(() => {
  const CONFIG = { displayModeBar: false, showTips: false };
  const COMMON = {
    font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: "#3d4451" },
    showlegend: false,
    bargap: 0.25,
    hovermode: "closest",
    hoverlabel: { namelength: -1 },
    // On a touch screen a drag has to scroll the page.
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  const plots = [];

  // plotly fails on a box with no room, as in a frame that is hidden.
  const sizeOf = (plot) => ({ width: Math.max(plot.clientWidth, 200), height: Math.max(plot.clientHeight, 150) });

  function fit(plot) {
    const size = sizeOf(plot);
    if (size.width !== plot.layout.width || size.height !== plot.layout.height) Plotly.relayout(plot, size);
  }

  function toggle(plot, key) {
    const visible = key.getAttribute("aria-pressed") !== "true";
    key.setAttribute("aria-pressed", visible);
    Plotly.restyle(plot, { visible }, [Number(key.dataset.trace)]);
  }

  for (const figure of document.querySelectorAll("figure.chart")) {
    const { data, layout } = JSON.parse(figure.querySelector("script").textContent);
    const plot = figure.querySelector(".plot");
    const size = sizeOf(plot);
    Plotly.newPlot(plot, data, { ...COMMON, ...layout, ...size }, CONFIG);
    new ResizeObserver(() => fit(plot)).observe(plot);
    for (const key of figure.querySelectorAll(".legend button")) key.onclick = () => toggle(plot, key);
    plots.push(plot);
  }

  // No observer runs while a page is laid out for printing, but this listener does.
  matchMedia("print").addEventListener("change", () => plots.forEach(fit));
})();
