// Cut lists: the roles of their columns, their units and their groups.
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readFiles } from "../../src/instances/read.js";
import { packProblem } from "../../src/packing/pack.js";
import { casePath } from "../support/data.js";
import { optionsOf, readList } from "../support/lists.js";
import { answersTo, checkCase, outcomeOf, rightInOneRound } from "../support/questions.js";
import { workbook, worksheet } from "../support/tables.js";

const BIN = { capacity: 6000 };

/** Each group's sizes, in the list's own unit. */
const sizesOf = ({ instances }) =>
  instances.map(({ sizes, decimals = 0 }) => sizes.map((size) => size / 10 ** decimals));

test.each(JSON.parse(readFileSync(casePath("lists/cases.json"), "utf8")))(
  "$file needs $expect.bins bins",
  async (each) => {
    const read = (args) => readFiles([casePath(`lists/${each.file}`)], optionsOf(args));
    const total = (instances, count) => instances.reduce((sum, instance) => sum + count(instance), 0);
    const isRight = ({ instances }) =>
      total(instances, (instance) => packProblem(instance).bins.length) === each.expect.bins &&
      [undefined, total(instances, ({ sizes }) => sizes.length)].includes(each.expect.items);
    await expect(checkCase(each, read, isRight)).resolves.toBe(true);
  },
);

describe("a list in doubt is read right, at once or in one round", () => {
  test.each([
    [
      "a material",
      "Werkstoff;Länge;Anzahl\nEiche;700;2\nStahl;500;1\n",
      "--group-by Werkstoff",
      [[700, 700], [500]],
    ],
    [
      "a material under an unknown heading",
      "Name,Length,Anyag\na,7,fa\nb,5,vas\nc,4,fa\nd,3,vas\ne,2,fa\n",
      "--group-by Anyag",
      [
        [7, 4, 2],
        [5, 3],
      ],
    ],
    ["the same in a short list", "Name,Length,Anyag\na,7,fa\nb,5,vas\n", "--group-by Anyag", [[7], [5]]],
    ["a category for a name", "Anyag,Length\nfa,7\nvas,5\nfa,4\n", "--group-by Anyag", [[7, 4], [5]]],
    [
      "profiles for names",
      "ITEM NO.,QTY.,DESCRIPTION,LENGTH\n1,2,W8X31,157\n2,1,L2X2X1/4,60\n",
      "--group-by DESCRIPTION",
      [[157, 157], [60]],
    ],
    ["a lumber size", "Part,Size,Length\nstud,2x4,92\njoist,2x8,120\n", "--group-by Size", [[92], [120]]],
    [
      "a bar size",
      "Mark,Size,Length\nB1,12,4400\nB2,16,1600\n",
      "--size-column Length --group-by Size",
      [[4400], [1600]],
    ],
    [
      "a diameter",
      "Mark,Dia (mm),Length\nB1,12,4400\nB2,16,1600\n",
      "--group-by 'Dia (mm)'",
      [[4400], [1600]],
    ],
    [
      "a numeric category",
      "Length,Qty,D\n900,1,12\n800,1,16\n700,1,12\n600,1,16\n",
      "--group-by D",
      [
        [900, 700],
        [800, 600],
      ],
    ],
    ["a width", "Length,Width\n900,45\n800,70\n", "--size-column Length --group-by Width", [[900], [800]]],
    [
      "a weight beside an unknown length",
      "Part,Hossz,Weight\na,1200,3.5\nb,800,2.25\n",
      "--size-column Hossz",
      [[1200, 800]],
    ],
    [
      "a weight beside millimetres",
      "Part,Cut (mm),Weight\na,1200,3500\nb,800,2250\n",
      "--size-column 'Cut (mm)'",
      [[1200, 800]],
    ],
    [
      "a bar size beside millimetres",
      "Size,Cut (mm)\n12,900\n16,800\n",
      "--size-column 'Cut (mm)' --group-by Size",
      [[900], [800]],
    ],
    [
      "a weight beside a profile's length",
      "Profile length,Weight\n900,3.5\n800,3\n",
      "--size-column 'Profile length'",
      [[900, 800]],
    ],
    [
      "a quantity among other words",
      "Length,Qty per assembly\n900,2\n800,1\n",
      "--quantity-column 'Qty per assembly'",
      [[900, 900, 800]],
    ],
    ["two lengths", "Length,Raw length\n900,910\n800,810\n", "--size-column Length", [[900, 800]]],
    ["a quantity under an unknown heading", "name,size,Zahl\na,5,2\n", "--quantity-column Zahl", [[5, 5]]],
    ["a quantity under No.", "Length,No.\n900,2\n800,1\n", "--quantity-column No.", [[900, 900, 800]]],
    ["a total quantity", "Length,Qty,Total qty\n900,1,2\n", "--quantity-column 'Total qty'", [[900, 900]]],
    ["a switch", "Length,Vagas\n900,1\n800,0\n", "--where Vagas=1", [[900]]],
    ["a switch the other way", "Length,Done\n900,x\n800,\n", "--where Done=", [[800]]],
    [
      "several stock lengths",
      "Length,Stock length\n900,3000\n800,6000\n",
      "--group-by 'Stock length'",
      [[900], [800]],
    ],
    ["sizes as keys", '{"2400": 2, "900": 1}', "--size-column 1 --quantity-column 2", [[2400, 2400, 900]]],
    [
      "pairs that could be decimals",
      "L,N\n900,2\n800,1\n",
      "--size-column L --quantity-column N",
      [[900, 900, 800]],
    ],
    [
      "counts that multiply",
      "Members,Each,Total no.,Length\n2,1,2,900\n1,3,3,800\n",
      "--quantity-column 'Total no.'",
      [[900, 900, 800, 800, 800]],
    ],
    ["sets", "Sets,Length,Qty\n12,9,1\n1,8,2\n", "--multiply-by Sets", [[...Array(12).fill(9), 8, 8]]],
    [
      "sets under an unknown heading",
      "Length,Qty,Szett\n9,1,2\n8,2,2\n",
      "--multiply-by Szett",
      [[9, 9, 8, 8, 8, 8]],
    ],
    [
      "members and the bars in each",
      "Members,Bars each,Length\n2,1,900\n1,3,800\n2,2,700\n",
      "--quantity-column 'Bars each' --multiply-by Members",
      [[900, 900, 800, 800, 800, 700, 700, 700, 700]],
    ],
    [
      "sets beside their total",
      "Length,Qty,Sets,Total qty\n9,1,2,2\n",
      "--quantity-column 'Total qty'",
      [[9, 9]],
    ],
    [
      "one section among profiles",
      "Description,Length\nSHS 40x40,9\nPIPE 21,8\n",
      "--group-by Description",
      [[9], [8]],
    ],
    [
      "an order inside a list",
      '[{"rod_size": 99, "order": [{"length": 9, "material": "oak"}, {"length": 8, "material": "ash"}]}]',
      "--group-by material",
      [[9], [8]],
    ],
    [
      "merged materials",
      "Material,Length\noak,9\n,8\nash,7\n,6\n",
      "--group-by Material",
      [
        [9, 8],
        [7, 6],
      ],
    ],
    [
      "materials left out",
      "Wood,Length\noak,9\noak,8\n,7\n,6\nash,5\n",
      "--group-by Wood",
      [[9, 8], [7, 6], [5]],
    ],
    ["durations under Time", "Title,Time\na,3:45\nb,4:05\n", "--size-column Time", [[225, 245]]],
    [
      "a diameter under an unknown heading",
      "Vastagság,Hossz,Db\n12,900,2\n12,800,3\n16,700,1\n",
      "--size-column Hossz --quantity-column Db --group-by Vastagság",
      [[900, 900, 800, 800, 800], [700]],
    ],
    [
      "the weights of boxes",
      "Length,Width,Height,Weight\n120,80,90,340\n60,40,40,85\n",
      "--size-column Weight",
      [[340, 85]],
    ],
    [
      "a line of sizes above one of quantities",
      "9 8 7 6\n2 1 1 2\n",
      "--input-format across --size-column 1 --quantity-column 2",
      [[9, 9, 8, 7, 6, 6]],
    ],
    [
      "a remark after a size",
      "Part,Length\na,9 (rough)\nb,8 mm long edge\n",
      "--keep 'line 2' --keep 'line 3'",
      [[9, 8]],
    ],
    ["no header", "5 2\n4 1\n", "--size-column 1 --quantity-column 2", [[5, 5, 4]]],
    [
      "numbered rows with no header",
      "1,9,2,4\n2,7,1,4\n",
      "--size-column 2 --quantity-column 3",
      [[9, 9, 7]],
    ],
    ["the quantity first", "a,2,500\nb,1,400\n", "--size-column 3 --quantity-column 2", [[500, 500, 400]]],
    ["pairs in JSON", "[[500, 2], [400, 1]]", "--size-column 1 --quantity-column 2", [[500, 500, 400]]],
    [
      "a key of JSON items",
      '[{"size": 5, "material": "oak"}, {"size": 4, "material": "ash"}]',
      "--group-by material",
      [[5], [4]],
    ],
    [
      "all at once",
      "Hossz;Db;Anyag;Enabled\n900;2;fa;true\n800;1;vas;true\n700;3;fa;false\n600;1;fa;true\n",
      "--size-column Hossz --quantity-column Db --group-by Anyag --where Enabled=true",
      [[900, 900, 600], [800]],
    ],
  ])("%s", async (_, text, advice, sizes) => {
    const read = (words) => readList(text, { ...BIN, ...optionsOf(words) });
    await rightInOneRound(read, (list) => isDeepStrictEqual(sizesOf(list), sizes));
    expect((await read(answersTo(await outcomeOf(read([])))[0])).questions).toEqual([]);
    expect(sizesOf(await readList(text, { ...BIN, ...optionsOf(advice) }))).toEqual(sizes);
  });

  test("naming the groups answers a mere suspicion", async () => {
    const text = "Name,Length,Material,Szoba\na,9,oak,A\nb,8,oak,B\nc,7,ash,A\n";
    expect(sizesOf(await readList(text, { ...BIN, groupBy: "Material" }))).toEqual([[9, 8], [7]]);
  });

  test("naming one group does not excuse another", async () => {
    const text = "Length,Material,Thickness\n9,oak,18\n8,oak,22\n7,ash,18\n";
    expect(answersTo(await readList(text, { ...BIN, groupBy: "Material" }))[0]).toEqual([
      "--group-by",
      "Thickness",
    ]);
    const { instances } = await readList(text, { ...BIN, groupBy: "Material", ignoreColumn: "3" });
    expect(instances.map(({ name, group }) => [name, group])).toEqual([
      ["f/oak", { Material: "oak" }],
      ["f/ash", { Material: "ash" }],
    ]);
  });
});

test.each([
  ["remarks", "Part,Length,Qty,Notes,Price\na,9,2,sand,3\nb,8,1,,3\nc,7,1,sand,4\n", [9, 9, 8, 7]],
  ["sets that are counted already", "Length,Each,Sets,Qty\n9,1,2,2\n8,3,1,3\n", [9, 9, 8, 8, 8]],
  ["a dimension beside the quantity", "Length,Qty,Trim\n9,2,10\n8,1,10\n", [9, 9, 8]],
  ["categories of what is not cut", "Title,Artist,Duration\na,X,9\nb,Y,8\nc,X,7\n", [9, 8, 7]],
  ["times of day", "Parcel,Weight,Due\na,9,12:30\nb,8,14:00\n", [9, 8]],
  ["quantities that say so themselves", "Amount,Length\n2x,9\n1,8\n", [9, 9, 8]],
  ["labels that look like quantities", "Tengely,Length\nx2,9\nx3,8\n", [9, 8]],
  ["the sizes of files", "name,size,owner\na.js,9,x\nb.css,8,y\nc.js,7,x\n", [9, 8, 7]],
  ["the outcomes of tests", "test,duration,status\na,9,passed\nb,8,failed\n", [9, 8]],
  ["a capacity above the count", "6000\n3\n9\n8\n7\n", [9, 8, 7]],
  ["the same with demands", "6000\n2\n9 2\n8 1\n", [9, 9, 8]],
  ["a count and a capacity on one line", "2 6000\n9 2\n8 1\n", [9, 9, 8]],
  ["small numbers away from the quantity", "Qty,Length,Holes\n2,9,3\n1,8,4\n", [9, 9, 8]],
  ["items that list their own parts", '[{"size": 9, "parts": [{"x": 1}]}, {"size": 8}]', [9, 8]],
  ["one material", "Length,Width,Material\n9,4,oak\n8,4,oak\n", [9, 8]],
  ["numbered rows", "#,Length\n1,9\n2,8\n3,7\n", [9, 8, 7]],
  ["labels under an unknown heading", "id,size,Wer\n1,9,a\n2,8,b\n3,7,c\n4,6,d\n5,5,e\n", [9, 8, 7, 6, 5]],
  ["an index from pandas", ",length\n0,9\n1,8\n", [9, 8]],
  ["letters that could be units", "Length,Bay\n9,m\n8,s\n", [9, 8]],
  ["a title with a number", "Order 12\n\nLength (mm),Qty\n500,2\n300,1\n", [500, 500, 300]],
  ["merged cells", "Material,Length\noak,9\n,8\n", [9, 8]],
  ["one section in the names", "Part,Length\n2x4 no 1,9\n2x4 no 2,8\n", [9, 8]],
  ["dates", "file,size,when\na,9,2020-01-01\nb,8,2021-02-02\n", [9, 8]],
  ["keys that differ from item to item", '[{"Size": 9}, {"length": 8, "qty": 2}, 7]', [9, 8, 8, 7]],
  ["numbered items beside their weights", '{"weights": [9, 8], "items": [0, 1]}', [9, 8]],
  ["a total length", "Length,Qty,Total length\n9,2,18\n8,1,8\n", [9, 9, 8]],
  ["a French count", "Nom;Longueur;Nombre\na;9;2\n", [9, 9]],
  ["a Spanish name", "Nombre;Longitud\na;9\n", [9]],
  ["quantities with a word", "Length,Qty\n9,2 pcs\n8,x1\n", [9, 9, 8]],
  ["a sum with no label", "Part,Length,Qty\na,9,2\nb,8,1\n,26,3\n", [9, 9, 8]],
  ["a sum of the quantities", "Part,Length,Qty\na,9,2\nb,8,1\nÖsszesen,,3\n", [9, 9, 8]],
  ["a note below", "Part,Length,Qty\na,9,2\nChecked on Monday,,\n", [9, 9]],
  ["a header for each page", "Length,Qty\n9,1\nLength,Qty\n8,1\n", [9, 8]],
  ["a material that is not wanted", "Length,Qty,Material\n9,1,oak\n0,0,glue\n", [9]],
  ["Markdown", "| Part | Length |\n|---|---|\n| a | 9 |\n| b | 8 |\n", [9, 8]],
  ["JSON Lines", '{"length": 9, "qty": 2}\n{"length": 8}\n', [9, 9, 8]],
  ["gzip", gzipSync("Length\n9\n8\n"), [9, 8]],
  ["lists side by side", '{"lengths": [9, 8], "demands": [2, 1]}', [9, 9, 8]],
  ["parts beside stock", '{"stock": [{"length": 6000}], "parts": [{"length": 9}]}', [9]],
  ["a wrapped list that looks like columns", "76 79 23 6\n90 85 9 7\n", [76, 79, 23, 6, 90, 85, 9, 7]],
  ["a list on its side", "Roll width,9,8,7\nDemand,2,1,1\n", [9, 9, 8, 7]],
  ["the diameters of holes", "Length,Hole dia\n9,5\n8,6\n", [9, 8]],
  ["the heights of boards of one width", "Width,Height\n90,900\n90,800\n", [900, 800]],
  ["the widths of books", "Width,Height\n250,400\n310,380\n", [250, 310]],
  [
    "the length of a reinforcing bar",
    "Bar Length,Qty,Total Bar Length\n900,2,1800\n800,1,800\n",
    [900, 900, 800],
  ],
  ["lengths in two units", "Length\n600mm (23.6 in)\n900mm (35.4 in)\n", [600, 900]],
  ["a wrapped list", "9 8 7 6\n5 9 8 7\n", [9, 8, 7, 6, 5, 9, 8, 7]],
])("needs no option for %s", async (_, content, sizes) => {
  expect(sizesOf(await readList(content, BIN))).toEqual([sizes]);
});

test.each(["Profile type", "Type and size"])(
  "%s is likely the stock, where a type alone is not",
  async (heading) => {
    const groups = async (name) => sizesOf(await readList(`Part,Length,${name}\na,9,H\nb,8,T\n`, BIN));
    expect([await groups(heading), await groups("Joint type")]).toEqual([[[9], [8]], [[9, 8]]]);
  },
);

test.each([
  ["4.8m", "Length\n2435\n970\n", { capacity: 4800, unit: "mm" }],
  ["8ft", "Length\n30\n6\n", { capacity: 96, unit: "in" }],
])("bare sizes that exceed %s are asked to be in a smaller unit", async (capacity, text, expected) => {
  const read = (words) => readList(text, optionsOf(["--capacity", capacity, ...words]));
  const [first] = answersTo(await outcomeOf(read([])));
  expect(await read(first)).toMatchObject({ instances: [expected], questions: [] });
});

test.each(["Part,Length (mm),Qty", "Teil,Länge,Anzahl", "Component,Length,No. off", "Nama,Panjang,Jumlah"])(
  "a tidy list headed %s leaves no question",
  async (header) => {
    const list = await readList(`${header}\nleg,9,2\nrail,8,1\n`, { ...BIN, strict: true });
    expect(sizesOf(list)).toEqual([[9, 9, 8]]);
  },
);

test("groups that are blank or spelt alike are packed apart, with a warning", async () => {
  const list = await readList("Length,Wood\n9,Oak\n8,oak\n7,\n", { ...BIN, groupBy: "Wood" });
  expect(list.instances.map(({ name }) => name)).toEqual(["f/Oak", "f/oak", "f/(none)"]);
  expect(list.warnings).toEqual([
    expect.stringContaining('line 4: rows with no "Wood"'),
    expect.stringContaining('"Oak" and "oak"'),
  ]);
});

test.each([
  ["a last row that is the sum", "Part,Length\na,9\nb,8\nc,7\nÖsszesen,24\n", [9, 8, 7]],
  ["a first number that is the capacity", "6000\n900\n800\n", [900, 800]],
  ["a first number that is the count", `10\n${"900\n".repeat(10)}`, Array(10).fill(900)],
  ["a table of stock above the items", "Length,Qty\n6000,10\n\nLength,Qty\n900,2\n", [900, 900]],
  ["a column of sets", "Length,Qty,Sets\n9,1,3\n", [9, 9, 9]],
  ["two columns with no header", "500 3\n900 2\n", [500, 500, 500, 900, 900]],
])("asks about %s", async (_, text, sizes) => {
  const read = (words) => readList(text, { ...BIN, ...optionsOf(words) });
  expect((await outcomeOf(read([]))).questions).not.toEqual([]);
  await rightInOneRound(read, (list) => isDeepStrictEqual(sizesOf(list), [sizes]));
});

test.each([
  ["Sets,3\nPart,Length,Qty\na,9,1\n", 'line 1: the quantities are not multiplied by "Sets"'],
  ["Part,Length,Qty\nb,8,1\nOak,,\na,9,1\n", "line 3: skipped the row"],
])("warns once of %j", async (text, warning) => {
  expect((await readList(text, BIN)).warnings).toEqual([expect.stringContaining(warning)]);
});

test("items with different stock lengths are packed apart, each in its own", async () => {
  const { instances, questions } = await readList("Length,Capacity\n9,30\n8,60\n");
  expect([instances.map(({ capacity }) => capacity), questions.length]).toEqual([[30, 60], 1]);
});

test("says what each column was taken for", async () => {
  const text = "Part,Length,Qty,Material,On,Notes,X\na,9,1,oak,yes,n,1\nb,8,1,ash,no,m,2\n";
  const { layouts, warnings } = await readList(text, {
    ...BIN,
    groupBy: "material",
    where: "On=yes",
    ignoreColumn: "X",
  });
  expect(layouts[0].columns.map(({ role }) => role)).toEqual([
    "name",
    "size",
    "quantity",
    "group",
    "filter",
    "unused",
    "ignored",
  ]);
  expect(warnings).toEqual([expect.stringContaining('ignoring "Notes"')]);
});

test.each([
  [
    "Part;Length\na;1150 mm\nb;~ 412,5 mm\n",
    { capacity: "2.4m" },
    { capacity: 24000, sizes: [11500, 4125], unit: "mm" },
  ],
  ["Length\n1.2 m\n30 cm\n", { capacity: "2m" }, { capacity: 200, sizes: [120, 30], unit: "cm" }],
  ["Length (m)\n1.2\n500 mm\n", { capacity: 6 }, { capacity: 60, sizes: [12, 5], unit: "m" }],
  ["Part,Length\n,(cm)\na,120\nb,5\n", { capacity: "2m" }, { capacity: 200, sizes: [120, 5] }],
  ["length_mm\n1200\n", { capacity: "8ft" }, { capacity: 24384, sizes: [12000] }],
  ["Length,Unit\n1.2,m\n500,mm\n", { capacity: "2m" }, { capacity: 2000, sizes: [1200, 500] }],
  [
    `Length\n8'-6 1/2"\n3 ft\n1-1/2\n2¼\n4' 3\n`,
    { capacity: "12'" },
    { capacity: 14400, sizes: [10250, 3600, 150, 225, 5100], unit: "in" },
  ],
  ["35 1/2\n20\n", { capacity: 96, kerf: "1/8" }, { capacity: 96125, sizes: [35625, 20125], kerf: 125 }],
  ["Duration\n1h 30min\n45 min\n", { capacity: "2h" }, { capacity: 120, sizes: [90, 45] }],
  ["Duration\n3:45\n1:02:03\n", { capacity: "5h" }, { capacity: 18000, sizes: [225, 3723], unit: "s" }],
  ["Duration\n3:45\n0:30.5\n", { capacity: "80min" }, { capacity: 48000, sizes: [2250, 305] }],
  ["Capacity: 8:00\nTask,Duration\na,1:30\n", {}, { capacity: 480, sizes: [90] }],
  ["Duration (h)\n1:20\n", { capacity: "8h" }, { capacity: 480, sizes: [80], unit: "min" }],
  ["Duration (h)\n1:30\n", { capacity: 8 }, { capacity: 80, sizes: [15], unit: "h" }],
  ["Stock length: 3 m\nKerf,4\nLength (mm),Qty\n900,1\n", {}, { capacity: 3004, sizes: [904], kerf: 4 }],
  ["Length,Capacity,Kerf\n900,3000,4\n800,,\n", {}, { capacity: 3004, sizes: [904, 804], kerf: 4 }],
  [
    '{"stock_length": 100, "bladeWidth": 2, "unit": "cm", "cuts": [30]}',
    {},
    { capacity: 102, sizes: [32], unit: "cm" },
  ],
  ['{"kerf": 2, "a": {"capacity": 100, "items": [30]}}', {}, { name: "a", capacity: 102 }],
  ['{"capacity": 100, "kerf": 2, "items": [30]}', { kerf: 0 }, { capacity: 100, sizes: [30] }],
  ["Length (ft),Length (in)\n8,6\n4,\n", { capacity: 144 }, { capacity: 144, sizes: [102, 48], unit: "in" }],
  ["Part,Length\na,900\nKerf,4\nStock length,3000\n", {}, { capacity: 3004, sizes: [904] }],
  ['{"saw": {"kerf": 2}, "stock": [{"length": 100}], "parts": [30]}', {}, { capacity: 102, sizes: [32] }],
  ["1450,2\n880,1\n", { ...BIN, sizeColumn: "1", quantityColumn: "2" }, { sizes: [1450, 1450, 880] }],
])("reads %j with %o", async (text, options, expected) => {
  expect((await readList(text, options)).instances).toMatchObject([expected]);
});

test.each([
  ["Length\n1.2 m\n30 cm\n", { capacity: 200 }, "the sizes are in m and cm, so the capacity needs a unit"],
  ["Length\n1.2 m\n30 cm\n7\n", { capacity: "2m" }, "line 4: the sizes are in m and cm, so 7 needs a unit"],
  ["Length,Wood\n1.2 m,oak\n30 cm,ash\n", { capacity: 200, groupBy: "Wood" }, "the capacity needs a unit"],
  ["Duration\n1:30\n", { capacity: "8h" }, "line 2: a size such as 1:30 could be in hours or minutes"],
  ["Duration\n45 min\n", { capacity: "1:30" }, "could be in hours or minutes; give its unit"],
  [
    "Length,Qty,Sets\n9,2,1.5\n",
    { ...BIN, multiplyBy: "Sets" },
    "must be a whole number, 0 or more, not 1.5",
  ],
  ["Length,Qty,Length,Qty\n9,1,7,2\n", BIN, "two lists stand side by side"],
  ["20\n3\n1\n2\n3\n", {}, "20 declared, 3 found; if the capacity comes first, add: --capacity 20"],
  ["2 900\n1 800\n3 700\n", {}, "give --capacity"],
  ["Weight\n5 kg\n", { capacity: "2m" }, "2 m is a length, but the sizes are in kg"],
  ["Length\n1.2\n", { capacity: 6, kerf: "3mm" }, "the kerf is in mm, but the sizes have no unit"],
  ["Length\n12O\n", BIN, '"12O" is not a number'],
  ["Length\n6 in 2 ft\n", BIN, "is not a number"],
  ["Length\n1/0\n", BIN, "is not a number"],
  ["Length\n9\n", { ...BIN, groupBy: "Material" }, 'no column "Material"'],
  ["2\n10\n5\n4\n", { groupBy: "Material" }, 'no column "Material"'],
  ["Length\n9\n", { ...BIN, sizeColumn: "1", groupBy: "1" }, "already gives the size"],
  ['{"oak": [9], "ash": [8, 7]}', BIN, "--sheet oak"],
  ["Length\n9\n", { ...BIN, kerf: -1 }, "0 or more"],
])("refuses %j with %o", async (text, options, cause) => {
  await expect(readList(text, options)).rejects.toThrow(cause);
});

test.each(["A2", "B2"])("a workbook's formula with no saved value in %s is refused", async (place) => {
  const sheet = worksheet([
    ["Length", "Qty", "Holes"],
    [900, 2, 4],
  ]).replace(new RegExp(`(?<=r="${place}">)<v>\\d+</v>`), "<f>C2*2</f>");
  await expect(readList(workbook({ sheet }), BIN)).rejects.toThrow("no saved value");
});

test("sizes with too many decimals are rounded up, and the capacity down", async () => {
  const { instances, warnings } = await readList("0.12345678901234\n9.99999999999999\n", {
    capacity: "9.99999999999999",
  });
  const sizes = [12_345_678_902, 999_999_999_999];
  expect(instances).toMatchObject([{ capacity: 999_999_999_999, sizes, decimals: 11, rounded: true }]);
  expect(warnings).toEqual([expect.stringContaining("rounded up")]);
});

test("too many items in all are refused before any is made", async () => {
  const instance = '{"capacity": 9, "items": [{"size": 1, "quantity": 10000000}]}';
  const before = process.memoryUsage().heapUsed;
  await expect(readList(`[${Array(11).fill(instance)}]`)).rejects.toThrow(
    "110,000,000 items in all instances",
  );
  expect(process.memoryUsage().heapUsed - before).toBeLessThan(50e6);
});
