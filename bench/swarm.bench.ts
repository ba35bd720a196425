import { runGraph, type GraphDocument } from '../src/index.ts';
