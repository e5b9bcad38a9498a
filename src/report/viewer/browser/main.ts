// The script of `allot view`.
import type { ViewerData } from "./data.js";
import "./page.css";
import { Viewer } from "./viewer.js";

const data = JSON.parse(document.getElementById("data")!.textContent!) as ViewerData;
new Viewer(document.querySelector("main")!).show(data);
