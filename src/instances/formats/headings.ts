// What a heading or a JSON key says about its values. A heading that is not known here is never taken to be
// harmless: checks.ts then judges the column by what it holds.
import { type Unit, unitNamed } from "../../rows/amounts.js";
import { withoutAccents } from "../../rows/names.js";

/** Where a heading has words of several kinds, the first kind here counts. Several words are written as one. */
const WORDS = {
  kerf: "kerf blade sawblade sawkerf sawwidth cutwidth schnittbreite schnittfuge sägeblatt traitdescie zaagsnede",
  capacity:
    "capacity stocklength stocksize stockwidth barlength binsize rollwidth stangenlänge kapazität capacité capacidad",
  /** Has no bearing on which items may share a bin. */
  remark: `note comment remark info tag url date year drawing price cost value profit total area angle miter mitre bevel
    edge hole banding grain rotate rotation priority room assembly location project customer owner supplier vendor layer
    row line index bemerkung kommentar notiz preis winkel kante remarque commentaire prix chant nota precio observación`,
  /** Tells what an item is cut from, so items that differ in it cannot share a bin. */
  stock: `material profile species grade alloy stock thickness thick thk diameter dia od gauge wood timber lumber
    werkstoff profil querschnitt stärke dicke durchmesser holzart matériau matière essence épaisseur diamètre perfil
    espesor espessura diámetro bitola spessore materiaal profiel dikte ø przekrój średnica grubość průměr çap malzeme
    đườngkính материал матеріал профиль сечение толщина диаметр 材料 材质 材質 材種 规格 直径 규격`,
  /** Says whether to cut a row. */
  switch: "enabled active include included use selected status aktiv actif activo",
  /** Says whether to leave a row out. */
  exclusion: "disabled exclude excluded skip ignore done complete completed erledigt",
  quantity: `quantity qty qnty count demand copies pieces pcs nooff anzahl menge stück stückzahl stk quantité qté nombre
    cantidad cant demanda quantità quantidade qtd qtde aantal antal antall ilość počet adet miktar stuks piezas pezzi
    jumlah sốlượng количество колво кількість 数量 本数 個数 根数 수량`,
  length: `size length duration len länge laenge größe longueur taille longitud largo lunghezza comprimento
    lengte längd lengde længde pituus długość délka uzunluk boy panjang chiềudài длина довжина 长度 長さ 길이`,
  weight: "weight volume gewicht poids peso",
  width:
    "width height depth breite höhe largeur hauteur ancho larghezza largura breedte szerokość ширина 宽度",
  /** Sorts the items, perhaps by what they are cut from. */
  category: "type group category section finish colour color farbe couleur",
  unit: "unit uom einheit unité unidad",
  name: `name id label part item description designation mark ref reference sku code title member piece file key
    bezeichnung teil nom nombre nome naam nazwa наименование 名称`,
  /** Numbers the rows, or counts an item's copies. */
  number: "n no nr num number pos position poz lp stt поз 序号",
};

export type Kind = keyof typeof WORDS;

export interface Meaning {
  readonly kind?: Kind;
  /** Whether the heading is that word alone, as `Length (mm)` is and `Hole length` is not. */
  readonly isExact: boolean;
  /** Whether a quantity is among its other words, as in `Qty per assembly`. */
  readonly mentionsQuantity?: boolean;
  /** Whether it counts whole products, as `Sets` and `No. of members` do and `Qty per set` does not. */
  readonly countsSets?: boolean;
  /** The heading without its unit, its marks and its capitals. */
  readonly gist: string;
  readonly unit?: Unit;
}

const KINDS = Object.entries(WORDS).map(([kind, words]) => ({
  kind: kind as Kind,
  words: plainLetters(words).split(/\s+/),
}));

/** A word this long is known at either end of a longer one too, as in Zuschnittlänge. */
const SHORTEST_IN_COMPOUND = 5;

/** Words that count copies in some headings, as in "No. off" and "Required". */
const COUNTS =
  /^((no|nr|num|number)of+.*|nos|required|reqd?|needed|amount|frequency|multiplicity|repetitions?|orders|cartons|uds)$/;

const SETS = /^(sets|kits|units|assemblies|members|mbrs|batches|repeats|times|multiplier|satze)$/;

/** No heading is longer, and a long cell would be slow to search. */
const LONGEST_HEADING = 100;

export function meaningOf(heading: string): Meaning {
  const [outside, bracketed = ""] = heading.slice(0, LONGEST_HEADING).split(/[([\])]/);
  const words = plainLetters(outside.replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2").toLowerCase())
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);
  const suffix = words.length > 1 ? unitNamed(words[words.length - 1]) : undefined;
  if (suffix) words.splice(words.length > 2 && words.at(-2) === "in" ? -2 : -1);
  else if (words.length > 1 && /^(pcs|stk|szt|шт)$/.test(words[words.length - 1])) words.pop();
  const whole = /^(feet|ft|inches|inch|in|mm|cm)$/.test(words.join(" ")) ? unitNamed(words[0]) : undefined;
  const unit = unitNamed(bracketed.trim().replace(/^in (?=\S)/, "")) ?? suffix ?? whole;

  const gist = words.join("");
  const core = words.length > 1 && /^(item|part|piece|cut)$/.test(words[0]) ? words.slice(1).join("") : gist;
  const countsSets = words.some((word) => SETS.test(word));
  const is = (text: string, word: string): boolean => text === word || text === `${word}s`;
  const exact = KINDS.find((each) => each.words.some((word) => is(gist, word) || is(core, word)));
  if (exact) return { kind: exact.kind, isExact: true, countsSets, gist: core, unit };

  const has = (text: string, word: string): boolean =>
    is(text, word) || (word.length >= SHORTEST_IN_COMPOUND && (text.startsWith(word) || text.endsWith(word)));
  const kinds = KINDS.filter((each) =>
    each.words.some((word) => [gist, ...words].some((text) => has(text, word))),
  ).map(({ kind }) => kind);
  // "Profile length" is a length, while "Profile size" and "Total length" are not.
  const isLength =
    kinds.includes("length") &&
    (kinds[0] === "stock" || kinds[0] === "remark") &&
    !/size|total|edge|band|kante/.test(gist);
  return {
    kind: isLength ? "length" : kinds[0],
    isExact: false,
    mentionsQuantity: kinds.includes("quantity") || (COUNTS.test(gist) && !countsSets),
    countsSets,
    gist,
    unit,
  };
}

/** Unicode counts ł as a letter of its own, and not as an l with an accent. */
function plainLetters(text: string): string {
  return withoutAccents(text).replaceAll("ł", "l");
}

/** Whether things of this kind can be packed by it. */
export function isDimension({ kind }: Meaning): boolean {
  return kind === "length" || kind === "weight" || kind === "width";
}
