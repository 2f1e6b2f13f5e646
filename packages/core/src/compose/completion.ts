/** Types that let an editor complete the names and options of every plugin that is imported. */
import type * as z from 'zod';
import type { PlainConfiguration } from './choice.js';
import type { PartDefinition } from './plugin.js';

/** A plugin adds a row, `name: typeof plugin`, by declaration merging. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- plugins fill this table
export interface Plugins {}

/** The field `Key` of each member of a union that has it. */
type Field<Holder, Key> = Holder extends unknown
  ? Key extends keyof Holder
    ? NonNullable<Holder[Key]>
    : never
  : never;

type Keys<Table> = Table extends unknown ? keyof Table & string : never;

type AnyPlugin = Plugins[keyof Plugins];
type PartsOf<Kind> = Field<Field<AnyPlugin, 'parts'>, Kind>;

/** Any name is allowed, since a plugin need not be typed. This keeps the known ones on offer. */
type OtherName = string & Record<never, never>;

type OptionsOf<Definition> =
  Definition extends PartDefinition<unknown, infer Schema> ? Partial<z.input<Schema>> : never;

type KnownChoice<Table, Extra> = Table extends unknown
  ? { [Name in keyof Table]: { use: Name } & OptionsOf<Table[Name]> & Extra }[keyof Table]
  : never;

type TypedChoice<Table, Extra = unknown> =
  | Keys<Table>
  | OtherName
  | KnownChoice<Table, Extra>
  | { readonly use?: Keys<Table> | OtherName; readonly [option: string]: unknown };

type Methods = PartsOf<'outer'> | PartsOf<'inner'>;

/** The parts that a method works with. */
export interface TypedSlots {
  readonly inner?: TypedChoice<Methods, TypedSlots>;
  readonly criterion?: TypedChoice<PartsOf<'criterion'>>;
  readonly stepSize?: {
    readonly [Role in Keys<PartsOf<'stepSize'>>]?: TypedChoice<Field<PartsOf<'stepSize'>, Role>>;
  } & { readonly [role: string]: TypedChoice<never> | undefined };
  readonly metric?: TypedChoice<PartsOf<'metric'>>;
}

/** Which parts to run. Whatever is left out takes the preset's choice, or the method's default. */
export interface Configuration extends TypedSlots, Pick<PlainConfiguration, 'version' | '$schema'> {
  readonly preset?: Keys<Field<AnyPlugin, 'presets'>> | OtherName;
  readonly outer?: TypedChoice<Methods>;
}
