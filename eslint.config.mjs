// The site's scripts are plain ones that share the global scope, since a page opened from disk loads no module.
import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const FOLDER = "cavalete/site/web/js";
// Every script is linted but these. Add none.
const EXEMPT = [
  "charts/{frame,frontier,histogram,lines,map,position,rows,tooltip}.js",
  "core/{csv,data,dictionary,dom,format,loss_model,memo_filling,router,sources,stats,unpack,words}.js",
  "pages/{companies,data,map,methods,overview,quality,ranking,tariffs}.js",
  "pages/company/{factor,page,robustness}.js",
  "pages/municipality/{curves,outlook,page,standing,verdict}.js",
  "parts/{blocks,cells,coverage,distributions,findings,losses,measures,memo,search,shell,table}.js",
  "start.js",
];

const declared = readdirSync(FOLDER, { recursive: true })
  .filter((name) => name.endsWith(".js"))
  .flatMap((name) => [
    ...readFileSync(`${FOLDER}/${name}`, "utf8").matchAll(
      /^(?:const|function|async function) (\w+|\[.*?\])/gm,
    ),
  ])
  .flatMap(([, names]) => names.match(/\w+/g));

export default [
  { ignores: EXEMPT.map((pattern) => `${FOLDER}/${pattern}`) },
  {
    files: [`${FOLDER}/**/*.js`],
    languageOptions: {
      sourceType: "script",
      globals: {
        ...globals.browser,
        ...Object.fromEntries(["SITE", ...declared].map((name) => [name, "readonly"])),
      },
    },
    rules: {
      ...js.configs.recommended.rules,
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { vars: "local" }],
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      strict: ["error", "global"],
    },
  },
];
