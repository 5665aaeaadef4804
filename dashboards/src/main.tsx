import { render } from 'preact';
import './styles/index.css';
import { App } from './app/app.js';
import { followTheme } from './state/theme.js';

followTheme();
const root = document.getElementById('app');
if (root) render(<App />, root);
