// From a profile to the roles of its columns, or to the first doubts that stand in the way.
import type { Column } from "../../columns/profile.js";
import { parseAssignment } from "../../columns/reshape.js";
import type { Doubt } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { listed, MOST_LISTED, Patterns, someOf } from "../../rows/names.js";
import { hasCutoff } from "../read-options.js";
import { tableUnit, unitInHeading } from "../readers/cells.js";
import { columnsOf, fieldsOf, namedStatuses, notedDoubts, seriesDoubts, seriesNamed } from "./fields.js";
import { BARE, labelsOf } from "./labels.js";
import { layoutDoubts } from "./layout-doubts.js";
import { layoutsOf } from "./layouts.js";
import { chooseDirection, chooseMeasure, nameMeasure } from "./measure.js";
import { measuresTime, outcomeDoubts, senseDoubts } from "./outcomes.js";
import { columnsIn, type Field, type Known, namesOf, type Roles } from "./roles.js";
import { hintOf, isMeasured, outcomeHint, roleOf, speaksOfTime } from "./vocabulary.js";

export interface Proposal {
  readonly doubts: readonly Doubt[];
  /** Left out while the layout is in doubt. */
  readonly roles?: Roles;
  readonly minimise?: boolean;
}

export function propose(known: Known, excluded: Patterns): Proposal {
  const { sheet, options, named } = known;
  const noted = notedDoubts(known);
  if (noted.length > 0) return { doubts: noted };
  const labelled = labelsOf(known);
  const layouts = layoutsOf(known, labelled);
  if (layouts.length === 0) {
    const cause = `no column names the instances among ${someOf(sheet.header.cells, MOST_LISTED)}`;
    throw new InputError(cause, { file: sheet.file, line: sheet.header.line });
  }
  const aboutLayout = layoutDoubts(known, layouts, labelled);
  if (aboutLayout.length > 0) return { doubts: aboutLayout };

  const [{ keys, across }] = layouts;
  const fields = fieldsOf(known, layouts[0], labelled, excluded);
  const namedStatus = namedStatuses(known, fields);
  const numeric = fields.numeric.filter((field) => !namedStatus.includes(field));
  const { value, doubts: aboutMeasure } = chooseMeasure(known, keys, { ...fields, numeric });
  const isPenalised = hintOf(value.name) === "penalised" && !hasCutoff(options);
  const others = fields.all.filter((field) => field !== value && !namedStatus.includes(field));
  // Beside each algorithm's time, any field of outcomes is meant as its status.
  const isStatus = ({ name }: Field): boolean =>
    roleOf(name) === "status" || (fields.series.length > 1 && outcomeHint(name) === "other");
  const status =
    namedStatus.length > 0
      ? namedStatus
      : others.filter(isStatus).slice(0, Number(measuresTime(value.name, options)));
  const unused = others.filter((field) => !status.includes(field));
  const unit =
    named.unit[0] ??
    known.free.find((column) => !across && isUnitColumn(column) && !columnsIn(keys).includes(column));

  const indices = (columns: readonly Column[]): number[] => columns.map(({ index }) => index);
  const present = [...value.columns.keys()].filter((at) => value.columns[at] >= 0);
  const kept = (field: Field): Field => ({
    name: field.name,
    columns: present.map((at) => field.columns[at]),
  });
  const roles: Roles = {
    keys: {
      instance: indices(keys.instance),
      algorithm: indices(keys.algorithm),
      repetition: indices(keys.repetition),
    },
    across,
    series: across
      ? seriesNamed(known, { ...fields, series: present.map((at) => fields.series[at]) }, kept(value))
      : [""],
    value: { ...kept(value), name: measureName(known, value, across !== undefined) },
    status: status.map(kept),
    cutoff: named.cutoff[0]?.index,
    unit: unit?.index,
    isPenalised,
  };
  // Headings such as "a_time" and "b_time" all say what the values are.
  const areTimes = across !== undefined && roles.series.length > 1 && roles.series.every(speaksOfTime);
  const direction = chooseDirection(
    areTimes ? "time" : roles.value.name,
    options,
    across ? [] : namesOf(numeric),
  );
  const checks = [
    () => aboutMeasure,
    () => seriesDoubts(known, layouts[0], value, new Patterns(options.keep)),
    () => senseDoubts(known, keys, value, unused),
    () => direction.doubts,
    () => (isPenalised ? [] : outcomeDoubts(known, keys, value, status, unused)),
  ];
  return {
    roles,
    minimise: direction.minimise,
    doubts: checks.reduce<Doubt[]>((found, check) => (found.length > 0 ? found : check()), []),
  };
}

function isUnitColumn({ heading, filled }: Column): boolean {
  return hintOf(heading) === "unit" && filled.length > 0 && filled.every(tableUnit);
}

/** The field's own name, unless that says nothing and something else does. */
function measureName(known: Known, value: Field, isWide: boolean): string {
  const { sheet, options } = known;
  const columns = columnsOf(known, value);
  const name = isWide || !columns[0] ? value.name : columns[0].heading || BARE;
  // Rows that were picked by the name of their measure give it to the table.
  const picked = listed(options.where)
    .map((condition) => parseAssignment(sheet, condition).value)
    .filter((word) => isMeasured(hintOf(word)));
  if (
    picked.length === 1 &&
    hintOf(name) === "value" &&
    !hasCutoff(options) &&
    (!isWide || options.measure === undefined)
  )
    return picked[0];
  if (!isWide || name !== BARE) return name;
  const units = columns.map((column) => column.units[0] ?? unitInHeading(column.heading));
  return nameMeasure(sheet.file, options, units.every(Boolean) ? units[0] : undefined);
}
