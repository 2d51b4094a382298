export { hcl } from './hcl';
export { hjson } from './hjson';
export { hocon } from './hocon';
export { ron } from './ron';
export { xml } from './xml';
