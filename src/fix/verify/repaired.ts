import type { TypeSymbol } from '../../symbols/assembly.js';
import type { Binder } from '../../symbols/binding.js';
import { qualified } from '../../symbols/dotted-name.js';
import { References } from '../../symbols/references.js';
import { StoredModels } from '../storage/stored-models.js';
import { Kinds } from '../versions/kinds.js';
import type { NextVersion } from '../versions/next-versions.js';

/** The code as the repair leaves it. */
export class Repaired {
  readonly references: References;
  readonly kinds: Kinds;
  readonly stored: StoredModels;

  constructor(readonly binder: Binder) {
    this.kinds = new Kinds(binder);
    this.references = new References(binder, this.kinds.writtenPaths());
    this.stored = new StoredModels(
      this.references.among((path) => this.kinds.isShipped({ path })),
      this.kinds,
    );
  }

  symbolOf({ type, name, namespace }: NextVersion): TypeSymbol | undefined {
    return this.binder.index
      .resolver(type.path)
      .typesNamed(name)
      .find(({ fullName }) => fullName.replace(/`\d+$/, '') === qualified(namespace, name));
  }
}
