/** What a file's path says about it. */
export interface Role {
  readonly name: 'model' | 'service' | 'code' | 'config' | 'unshipped';
  /** For `config` and `unshipped`: what the file is, such as "a migration". */
  readonly detail?: string;
  /** The folder that gave a model or service its role, such as `School/Models`. */
  readonly root?: string;
  /** The role comes from `paths` in the configuration. */
  readonly configured?: boolean;
}
