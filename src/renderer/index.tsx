import './without-eval.ts';
import './styles/index.css';
import { createRoot } from 'react-dom/client';
import { listenToKeys } from './actions/keys.ts';
import { startSession } from './actions/session.ts';
import { App } from './shell/app.tsx';

const container = document.getElementById('editor');
if (container) createRoot(container).render(<App />);
listenToKeys();
void startSession();
