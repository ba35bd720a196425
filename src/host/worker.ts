import { workerData } from 'piscina';
import { taskHandler } from '../runtime/work/pool.ts';
import { loadCatalogue } from './catalogue.ts';

export default loadCatalogue(workerData.nodeModules).then(taskHandler);
