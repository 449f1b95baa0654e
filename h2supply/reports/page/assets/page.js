// Draws the figures that the page holds as JSON, and switches between runs.
"use strict";

(() => {
  const DAY = 86400000;
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const style = getComputedStyle(document.body);
  const [ink, muted, rule] = ["--ink", "--muted", "--rule"].map((name) => style.getPropertyValue(name).trim());

  const AXIS = {
    automargin: true,
    gridcolor: rule,
    zerolinecolor: muted,
    separatethousands: true,
    exponentformat: "B",
    minexponent: 5,
    ticklabelstandoff: 3,
    tickfont: { color: muted },
    title: { font: { size: 12 }, standoff: 8 },
  };
  const LOOK = {
    font: { family: style.fontFamily, size: 12, color: ink },
    margin: { l: 56, r: 12, t: 12, b: 44 },
    hoverlabel: { namelength: -1 },
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger must still scroll the page
    modebar: { bgcolor: "transparent" },
    xaxis: AXIS,
    yaxis: AXIS,
  };
  const CONFIG = { displaylogo: false, showTips: false, doubleClick: "autosize", modeBarButtons: [["toImage"]] };

  const doubles = ({ bdata }) => new Float64Array(Uint8Array.from(atob(bdata), (c) => c.charCodeAt(0)).buffer);
  // Plotly reads numbers on a date axis in the reader's zone, but text as it stands.
  const stamp = (ms) => new Date(ms).toISOString().slice(0, 19).replace("T", " ");
  const moment = (text) => {
    const [year, month, ...rest] = text.split(/[- :]/).map(Number);
    return Date.UTC(year, month - 1, ...rest);
  };
  const stamps = (packed) => Array.from(doubles(packed), stamp);

  // A hidden window has no width, which plotly cannot take.
  const widthOf = (chart) => Math.max(chart.clientWidth, 200);

  function draw(chart) {
    const { data, layout, time } = JSON.parse(chart.nextElementSibling.textContent);
    const shared = time && stamps(time);
    if (layout.xaxis.type === "date") {
      for (const trace of data) trace.x = trace.x ? stamps(trace.x) : shared;
    }
    if (shared) {
      const whole = [shared[0], shared.at(-1)];
      chart.horizon = whole.map(moment);
      layout.xaxis.range = chart.layout?.xaxis.range ?? whole;
    }
    const isFar = Boolean(shared) && isSeenFromAfar(layout);
    Object.assign(layout, { width: widthOf(chart), height: parseInt(chart.style.height), template: { layout: LOOK } });
    const config = { ...CONFIG, toImageButtonOptions: { filename: chart.getAttribute("aria-label"), scale: 2 } };
    Plotly.newPlot(chart, data.map((trace) => emphasised(trace, isFar)), layout, config);
    if (shared) chart.on("plotly_relayout", () => followZoom(chart, data));
  }

  const isSeenFromAfar = ({ xaxis, meta }) => moment(xaxis.range[1]) - moment(xaxis.range[0]) > meta.dailyFrom;

  // From afar the daily means lead, and from near the single steps.
  function emphasised(trace, isFar) {
    if (trace.meta === "days") return { ...trace, visible: isFar };
    if (trace.meta !== "steps" || !isFar) return { ...trace };
    const pale = { opacity: 0.17, line: { ...trace.line, dash: "solid", width: 1 } };
    return { ...trace, ...pale, showlegend: false, hoverinfo: "skip", hovertemplate: null };
  }

  function followZoom(chart, data) {
    const isFar = isSeenFromAfar(chart.layout);
    if (!chart.data.some((trace) => trace.meta === "days" && trace.visible !== isFar)) return;
    Plotly.react(chart, data.map((trace) => emphasised(trace, isFar)), chart.layout);
  }

  function zoom(button) {
    const chart = button.closest("figure").querySelector(".chart");
    if (!chart.horizon) return;
    const [first, last] = chart.horizon;
    const [from, to] = chart.layout.xaxis.range.map(moment);
    const span = Math.min(button.dataset.days ? button.dataset.days * DAY : to - from, last - first);
    const start = Math.max(Math.min(from + (button.dataset.shift ?? 0) * span, last - span), first);
    Plotly.relayout(chart, { "xaxis.range": [start, start + span].map(stamp) });
  }

  const undrawn = () => all(".chart:not(.js-plotly-plot)");

  // One chart at a time, those in view first, so that the page answers while it fills.
  function drawNext() {
    const waiting = undrawn();
    const chart = waiting.find((one) => one.getBoundingClientRect().bottom > 0) ?? waiting[0];
    document.body.setAttribute("aria-busy", Boolean(chart));
    if (!chart) return;
    setTimeout(drawNext);
    chart.classList.add("js-plotly-plot");
    draw(chart);
  }

  // Drawn anew, as plotly leaves a wrapped legend in the wrong place when only the width changes.
  function fit() {
    for (const chart of all(".js-plotly-plot")) {
      if (chart.layout && chart.layout.width !== widthOf(chart)) draw(chart);
    }
  }

  function show(place) {
    selector.value = place;
    for (const slot of all(".by-run")) {
      const shown = slot.querySelector(":scope > div");
      const template = slot.querySelector(`:scope > template[data-run="${place}"]`);
      all(".js-plotly-plot", shown).forEach(Plotly.purge);
      shown.replaceChildren(template.content.cloneNode(true));
    }
    drawNext();
  }

  // The run that stands in the page needs a template too, to come back to.
  for (const shown of all(".by-run > div")) {
    const template = document.createElement("template");
    template.dataset.run = shown.dataset.run;
    template.content.append(...shown.cloneNode(true).childNodes);
    shown.after(template);
  }

  const selector = document.getElementById("run");
  selector.addEventListener("change", () => show(selector.value));
  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-show]")) show(target.dataset.show);
    if (target.matches(".zoom button")) zoom(target);
  });
  let resizing;
  addEventListener("resize", () => {
    clearTimeout(resizing);
    resizing = setTimeout(fit, 150);
  });
  addEventListener("beforeprint", () => {
    document.body.classList.add("printing");
    for (const details of all("details.printed")) details.open = true;
    fit();
    undrawn().forEach(draw);
  });
  addEventListener("afterprint", () => {
    document.body.classList.remove("printing");
    fit();
  });
  setTimeout(drawNext);
})();
