export { setValue, unsetValue, type EditOptions, type EditResult } from './edit';
