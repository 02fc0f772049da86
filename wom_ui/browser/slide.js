// A chart of the first screen as a PNG for a slide: 16 by 9, dark on white, with its title and key.

import { drawCurves } from "./curves.js";
import { drawPaths, hasDiscs, keyOf } from "./paths.js";
import { FIRM_NAMES, rule, stroke, tag, text } from "./svg.js";

const [WIDTH, HEIGHT, EM, EDGE] = [1920, 1080, 28, 50];

export async function saveSlide(chart, view) {
  const { data, frame, firms } = view;
  const input = data.inputs[data.input];
  const parts = [];
  const title = chart === "paths" ? "Reputation and advertising" : "Profit and the value of information";
  parts.push(text(title, EDGE, 60, "start", { "font-size": 1.5 * EM, "font-weight": 700 }));
  parts.push(text(`${input} = ${frame.texts.value}`, WIDTH - EDGE, 60, "end"));
  firms.forEach((firm, n) => {
    const x = EDGE + n * 400;
    parts.push(rule(x, 120, x + 70, 120, stroke(firm, data.colours[firm], EM)));
    parts.push(text(`${FIRM_NAMES[firm]} firm`, x + 85, 120, "start"));
  });
  if (!frame.proven) parts.push(text("The aware firm's plan is not proven best", WIDTH - EDGE, 120, "end"));

  const key =
    chart === "paths"
      ? [...keyOf(view), ["H, L", "", "high and low ads"], ...(hasDiscs(view) ? [["Disc", "", "share turned away"]] : [])]
      : [["", data.colours.word_of_mouth, "from knowing word of mouth"], ["", data.colours.far_sighted, "from looking ahead"]];
  const keyTop = HEIGHT - 20 - Math.ceil(key.length / 3) * 1.4 * EM;
  key.forEach(([sign, colour, meaning], n) => {
    const [x, y] = [EDGE + (n % 3) * 610, keyTop + (Math.floor(n / 3) + 0.5) * 1.4 * EM];
    if (colour) parts.push(tag("rect", { x, y: y - 16, width: 56, height: 32, fill: colour, opacity: sign ? 1 : 0.45 }));
    parts.push(text(sign, x + 28, y, "middle", { "font-weight": 700, "font-size": 0.85 * EM }));
    parts.push(text(meaning, x + 68, y, "start", { "font-size": 0.85 * EM }));
  });
  if (chart === "curves") parts.push(text(input, WIDTH / 2, keyTop - 30));
  const [draw, height] = chart === "paths" ? [drawPaths, keyTop - 180] : [drawCurves, keyTop - 215];
  parts.push(tag("g", { transform: `translate(${EDGE},160)` }, draw(view, WIDTH - 2 * EDGE, height, EM)));

  const page = { xmlns: "http://www.w3.org/2000/svg", width: WIDTH, height: HEIGHT, color: "#1d2733" };
  const paper = tag("rect", { width: WIDTH, height: HEIGHT, fill: "#fff" });
  const svg = tag("svg", { ...page, "font-family": "Helvetica, Arial, sans-serif", "font-size": EM }, paper + parts.join(""));
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
  canvas.getContext("2d").drawImage(image, 0, 0);
  const download = chart === "paths" ? "reputation.png" : "profit-and-voi.png";
  Object.assign(document.createElement("a"), { href: canvas.toDataURL(), download }).click();
}
