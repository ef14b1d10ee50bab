// From a profile to the roles of its columns, or to the first doubts that stand in the way.
import { firstDoubts } from "../../columns/ask.js";
import type { Column } from "../../columns/profile.js";
import { parseAssignment } from "../../columns/reshape.js";
import type { Doubt } from "../../core/doubts.js";
import { listed } from "../../rows/names.js";
import { hasCutoff } from "../read-options.js";
import { tableUnit } from "../readers/cells.js";
import { fieldsOf, namedStatuses, notedDoubts, seriesNamed, unitDoubts, unitOf } from "./fields.js";
import { BARE } from "./labels.js";
import { layoutDoubts } from "./layout-doubts.js";
import { layoutsOf } from "./layouts.js";
import { chooseDirection, chooseMeasure, nameMeasure } from "./measure.js";
import { measuresTime, outcomeDoubts, senseDoubts } from "./outcomes.js";
import { columnsIn, columnsOf, type Field, indicesOf, type Known, namesOf, type Roles } from "./roles.js";
import { hintOf, isMeasured, outcomeHint, roleOf, speaksOfTime } from "./vocabulary.js";

export interface Proposal {
  readonly doubts: readonly Doubt[];
  /** Left out while the layout is in doubt. */
  readonly roles?: Roles;
  readonly minimise?: boolean;
}

export function propose(known: Known): Proposal {
  const { options, named, free } = known;
  const noted = notedDoubts(known);
  if (noted.length > 0) return { doubts: noted };
  const layouts = layoutsOf(known);
  const aboutLayout = layoutDoubts(known, layouts);
  if (aboutLayout.length > 0) return { doubts: aboutLayout };

  const [{ keys, across }] = layouts;
  const fields = fieldsOf(known, layouts[0]);
  const namedStatus = namedStatuses(known, fields);
  const numeric = fields.numeric.filter((field) => !namedStatus.includes(field));
  const { value, doubts: aboutMeasure } = chooseMeasure(known, layouts[0], numeric);
  const others = fields.all.filter((field) => field !== value);
  // Beside each algorithm's time, any field of outcomes is meant as its status.
  const isStatus = ({ name }: Field): boolean =>
    roleOf(name) === "status" || (fields.series.length > 1 && outcomeHint(name) === "other");
  const guessedStatus = measuresTime(value.name, options) ? others.filter(isStatus).slice(0, 1) : [];
  const status = namedStatus.length > 0 ? namedStatus : guessedStatus;
  const unit =
    named.unit[0] ??
    free.find((column) => !across && holdsUnits(column) && !columnsIn(keys).includes(column));

  // A series that lacks the measure is no part of the table.
  const present = <Item>(items: readonly Item[]): Item[] => items.filter((_, at) => value.columns[at] >= 0);
  const columns = present(value.columns);
  const roles: Roles = {
    keys: {
      instance: indicesOf(keys.instance),
      algorithm: indicesOf(keys.algorithm),
      repetition: indicesOf(keys.repetition),
    },
    across,
    series: across ? seriesNamed(known, present(fields.series), columns) : [""],
    value: { name: measureName(known, value, across !== undefined), columns },
    status: status.map(({ name, columns }) => ({ name, columns: present(columns) })),
    cutoff: named.cutoff[0]?.index,
    unit: unit?.index,
    isPenalised: hintOf(value.name) === "penalised" && !hasCutoff(options),
  };
  // Headings such as "a_time" and "b_time" all say what the values are.
  const measure = roles.series.length > 1 && roles.series.every(speaksOfTime) ? "time" : roles.value.name;
  const { minimise, doubts: aboutDirection } = chooseDirection(
    measure,
    options,
    across ? [] : namesOf(numeric),
  );
  const checks = [() => aboutMeasure, unitDoubts, senseDoubts, () => aboutDirection, outcomeDoubts];
  const unused = others.filter((field) => !status.includes(field));
  return { roles, minimise, doubts: firstDoubts(checks, { ...known, keys, value, status, unused }) };
}

function holdsUnits({ heading, filled }: Column): boolean {
  return hintOf(heading) === "unit" && filled.length > 0 && filled.every(tableUnit);
}

/** The field's own name, unless that says nothing and something else does. */
function measureName(known: Known, value: Field, hasSeries: boolean): string {
  const { sheet, options } = known;
  const columns = columnsOf(known, value);
  const name = hasSeries ? value.name : columns[0].heading || BARE;
  // Rows that were picked by the name of their measure give it to the table.
  const picked = listed(options.where)
    .map((condition) => parseAssignment(sheet, condition).value)
    .filter((word) => isMeasured(hintOf(word)));
  const isNamed = hasCutoff(options) || (hasSeries && options.measure !== undefined);
  if (picked.length === 1 && hintOf(name) === "value" && !isNamed) return picked[0];
  if (!hasSeries || name !== BARE) return name;
  return nameMeasure(sheet.file, options, columns.every(unitOf) ? unitOf(columns[0]) : undefined);
}
