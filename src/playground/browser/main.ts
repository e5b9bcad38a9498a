import "./styles/base.css";
import "./styles/fields.css";
import "./styles/overlays.css";
import "./styles/layout.css";
import "./styles/policy.css";
import "./styles/results.css";
import type { PageData } from "../page-data.js";
import { watchDropdowns } from "./dropdowns.js";
import { Playground } from "./playground.js";

const page = JSON.parse(document.getElementById("page-data")!.textContent!) as PageData;
watchDropdowns();
await new Playground(page).start();
